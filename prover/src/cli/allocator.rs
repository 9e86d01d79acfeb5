//! The system's allocator, with huge pages for large blocks.
//!
//! A large problem spends a quarter of its time in page faults otherwise, since many Linux systems give huge pages only
//! to those who ask. The allocators on crates.io that ask also keep two or three times the memory.

use std::alloc::{GlobalAlloc, Layout, System};

/// A smaller block has room for no huge page, or would be mostly waste in one.
const LARGE_BLOCK: usize = 2 << 20;
/// Advice is given for whole pages. If the system's are larger, it is refused, which does no harm.
const PAGE: usize = 4096;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE_BLOCK && !block.is_null() {
        let before = block.addr() % PAGE;
        // SAFETY: this advice changes how memory is backed, and neither its contents nor its protection.
        unsafe { libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: each call goes to the system's allocator as it is, and so does its result back.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
