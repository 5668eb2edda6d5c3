//! Keeps glibc's allocator from hoarding memory over a long session. Elsewhere this does nothing.
//!
//! glibc gives each thread a heap of its own. Analysis moves from thread to thread, so every one of
//! them would grow to the size of the whole database. With a single heap, threads wait for each other.
//!
//! **Invariant:** both calls take no pointer, and are safe on any thread at any time.

#![cfg_attr(all(target_os = "linux", target_env = "gnu"), expect(unsafe_code))]

pub(crate) fn use_few_heaps() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only sets a number.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 4);
    }
}

/// Gives back to the system what is free in any of the heaps.
pub(crate) fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only memory that is free, under the allocator's locks.
    unsafe {
        libc::malloc_trim(0);
    }
}
