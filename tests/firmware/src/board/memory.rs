//! The fixed heap, and the high-water marks of heap and stack.
//!
//! From the bottom up, RAM holds the statics, the heap and the stack.

use core::alloc::{GlobalAlloc, Layout};
use core::hint::black_box;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use embedded_alloc::LlffHeap;

/// What unused stack is filled with, and how far down.
const PAINT: u32 = 0xc5a3_96e1;
const PAINTED_BYTES: usize = 32 << 10;

unsafe extern "C" {
    static mut __sheap: u8;
    static mut _stack_start: u8;
}

/// A first-fit heap that remembers the highest address it has handed out. Holes count, so a heap that
/// ends there is exactly large enough.
struct MarkedHeap {
    heap: LlffHeap,
    mark: AtomicUsize,
    end: AtomicUsize,
}

#[global_allocator]
static HEAP: MarkedHeap =
    MarkedHeap { heap: LlffHeap::empty(), mark: AtomicUsize::new(0), end: AtomicUsize::new(0) };

// SAFETY: every request goes unchanged to the inner heap.
unsafe impl GlobalAlloc for MarkedHeap {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = unsafe { self.heap.alloc(layout) };
        self.mark.store(self.mark.load(Relaxed).max(block.addr() + layout.size()), Relaxed);
        block
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.heap.dealloc(block, layout) }
    }
}

fn heap_start() -> usize {
    (&raw mut __sheap).expose_provenance()
}

fn stack_top() -> usize {
    (&raw mut _stack_start).expose_provenance()
}

/// The lowest painted word.
fn stack_floor() -> usize {
    HEAP.end.load(Relaxed).max(stack_top() - PAINTED_BYTES).next_multiple_of(4)
}

pub fn start(heap_bytes: usize) {
    assert!(heap_bytes < stack_top() - heap_start(), "the heap does not fit the RAM");
    HEAP.end.store(heap_start() + heap_bytes, Relaxed);
    // SAFETY: the linker puts nothing between the statics and the stack, and `init` refuses a second call.
    unsafe { HEAP.heap.init(heap_start(), heap_bytes) }
}

#[inline(never)]
pub fn clear_marks() {
    HEAP.mark.store(heap_start() + HEAP.heap.used(), Relaxed);
    let here = 0u8;
    for address in (stack_floor()..black_box(&raw const here).addr() - 256).step_by(4) {
        // SAFETY: the word lies above the heap and well below this frame.
        unsafe { (address as *mut u32).write_volatile(PAINT) }
    }
}

/// The bytes of heap used since [`clear_marks`].
pub fn heap_mark() -> usize {
    HEAP.mark.load(Relaxed) - heap_start()
}

/// The bytes of stack used since [`clear_marks`], from its very top.
pub fn stack_mark() -> usize {
    // SAFETY: the words lie in RAM, and the first one that is in use ends the scan.
    let is_used = |&address: &usize| unsafe { (address as *const u32).read_volatile() } != PAINT;
    let lowest = (stack_floor()..stack_top()).step_by(4).find(is_used).unwrap_or(stack_top());
    assert!(lowest > stack_floor(), "the stack has overflowed");
    stack_top() - lowest
}
