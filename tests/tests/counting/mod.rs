//! An allocator that counts what each thread holds.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// The bytes held now, and the most since [`peak`] began.
    static HELD: Cell<(i64, i64)> = const { Cell::new((0, 0)) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Blocks count in multiples of 8 bytes, as they do in a 32-bit firmware's heap.
fn count(layout: Layout, sign: i64) {
    let (held, most) = HELD.get();
    let held = held + sign * layout.size().next_multiple_of(8) as i64;
    HELD.set((held, most.max(held)));
}

// SAFETY: every request goes unchanged to the system. The default `realloc` holds the old block and the
// new one together, as a simple heap does.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout, 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout, -1);
        unsafe { System.dealloc(block, layout) }
    }
}

/// Runs a task, and returns the most bytes that it held at one time.
pub fn peak<T>(task: impl FnOnce() -> T) -> (T, u64) {
    HELD.set((0, 0));
    let result = task();
    (result, HELD.get().1 as u64)
}
