//! The lab for a web worker. Text crosses in one buffer, which Rust owns: the worker calls
//! [`reserve`], writes a request there, calls [`answer`], and reads from [`address`].

#![expect(unsafe_code, reason = "`no_mangle` exports these names; there is no unsafe block")]

use include_dir::{Dir, include_dir};
use oxitwin_lab::Lab;
use std::cell::RefCell;

static SCENARIOS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../scenarios");

thread_local! {
    static LAB: Lab = Lab::new(&SCENARIOS);
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request of `length` bytes, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    address()
}

/// Replaces the request with its answer, and returns the answer's length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = LAB.with(|lab| lab.answer(&String::from_utf8_lossy(buffer))).into_bytes();
        buffer.len()
    })
}

/// Where the buffer is now.
#[unsafe(no_mangle)]
pub extern "C" fn address() -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}
