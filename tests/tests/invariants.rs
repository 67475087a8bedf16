//! The invariants of the fuzz targets, on a fixed sample.

use sjrp_tests::check;
use sjrp_tests::invariants::layers;

#[test]
fn water_filling_and_selection_hold_on_any_blocks() {
    check(500, layers::arbitrary_blocks);
}
