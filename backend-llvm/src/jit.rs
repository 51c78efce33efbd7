//! Links an object into this process with LLVM's ORC, which inkwell does not wrap.
//!
//! The object is the one that a build would write, so handlers have one convention either way.

use std::ffi::{CStr, CString};
use std::ptr::null_mut;

use inkwell::llvm_sys::core::LLVMCreateMemoryBufferWithMemoryRangeCopy;
use inkwell::llvm_sys::error::{LLVMDisposeErrorMessage, LLVMErrorRef, LLVMGetErrorMessage};
use inkwell::llvm_sys::orc2::lljit::{
    LLVMOrcCreateLLJIT, LLVMOrcDisposeLLJIT, LLVMOrcLLJITAddObjectFile,
    LLVMOrcLLJITGetMainJITDylib, LLVMOrcLLJITLookup, LLVMOrcLLJITMangleAndIntern, LLVMOrcLLJITRef,
};
use inkwell::llvm_sys::orc2::{
    LLVMJITEvaluatedSymbol, LLVMJITSymbolFlags, LLVMJITSymbolGenericFlags, LLVMOrcAbsoluteSymbols,
    LLVMOrcCSymbolMapPair, LLVMOrcJITDylibDefine,
};
use wamgen_ir::{Error, Jit, Linkage, Symbols};

use crate::failure;

pub fn load(object: &[u8], symbols: &Symbols, imports: &[(&str, usize)]) -> Result<Jit, Error> {
    let session = Session::new()?;
    imports.iter().try_for_each(|(name, address)| session.define(name, *address))?;
    session.add(object)?;
    let exports = symbols.with_linkage(Linkage::Export);
    let exports = exports.map(|(_, name)| Ok((name.to_owned(), session.look_up(name)?)));
    Ok(Jit::new(exports.collect::<Result<Vec<_>, Error>>()?, session))
}

/// Owns the memory of everything that is linked into it.
struct Session(LLVMOrcLLJITRef);

// SAFETY: an ORC session is tied to no thread.
unsafe impl Send for Session {}
// SAFETY: an ORC session locks itself around every operation.
unsafe impl Sync for Session {}

impl Session {
    fn new() -> Result<Session, Error> {
        let mut jit = null_mut();
        // SAFETY: a null builder asks for the defaults, and compiling initialised the targets.
        check(unsafe { LLVMOrcCreateLLJIT(&mut jit, null_mut()) })?;
        Ok(Session(jit))
    }

    fn define(&self, name: &str, address: usize) -> Result<(), Error> {
        let name = CString::new(name).map_err(failure)?;
        let exported = LLVMJITSymbolGenericFlags::LLVMJITSymbolGenericFlagsExported as u8;
        let flags = LLVMJITSymbolFlags { GenericFlags: exported, TargetFlags: 0 };
        let symbol = LLVMJITEvaluatedSymbol { Address: address as u64, Flags: flags };
        // SAFETY: the session is alive, and each call takes over what the one before it made.
        check(unsafe {
            let name = LLVMOrcLLJITMangleAndIntern(self.0, name.as_ptr());
            let unit =
                LLVMOrcAbsoluteSymbols(&mut LLVMOrcCSymbolMapPair { Name: name, Sym: symbol }, 1);
            LLVMOrcJITDylibDefine(LLVMOrcLLJITGetMainJITDylib(self.0), unit)
        })
    }

    fn add(&self, object: &[u8]) -> Result<(), Error> {
        let (start, name) = (object.as_ptr().cast(), c"wamgen".as_ptr());
        // SAFETY: the session is alive, and takes over a copy of the bytes.
        check(unsafe {
            let buffer = LLVMCreateMemoryBufferWithMemoryRangeCopy(start, object.len(), name);
            LLVMOrcLLJITAddObjectFile(self.0, LLVMOrcLLJITGetMainJITDylib(self.0), buffer)
        })
    }

    fn look_up(&self, name: &str) -> Result<usize, Error> {
        let (name, mut address) = (CString::new(name).map_err(failure)?, 0);
        // SAFETY: the session is alive, and both pointers outlive the call.
        check(unsafe { LLVMOrcLLJITLookup(self.0, &mut address, name.as_ptr()) })?;
        Ok(address as usize)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // SAFETY: the session is alive, and nothing uses it after this.
        let _ = check(unsafe { LLVMOrcDisposeLLJIT(self.0) });
    }
}

/// Consumes the result of an ORC call.
fn check(error: LLVMErrorRef) -> Result<(), Error> {
    if error.is_null() {
        return Ok(());
    }
    // SAFETY: `error` is unconsumed, and its message is copied before it is freed.
    unsafe {
        let message = LLVMGetErrorMessage(error);
        let result = failure(CStr::from_ptr(message).to_string_lossy());
        LLVMDisposeErrorMessage(message);
        Err(result)
    }
}
