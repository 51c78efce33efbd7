//! The interpreter's memory: separate allocations, with every access checked.

use std::collections::BTreeMap;

use super::Trap;
use crate::{Layout, Type};

/// Lower addresses stand for functions.
const FIRST_ADDRESS: u64 = 1 << 24;
const ALIGNMENT: u64 = 16;

pub struct Memory {
    layout: Layout,
    allocations: BTreeMap<u64, Allocation>,
}

struct Allocation {
    bytes: Vec<u8>,
    writable: bool,
}

impl Memory {
    pub(super) fn new(layout: Layout) -> Self {
        Self { layout, allocations: BTreeMap::new() }
    }

    /// The address of `size` new bytes of zero, aligned for any type.
    pub fn allocate(&mut self, size: usize) -> u64 {
        self.allocate_bytes(vec![0; size])
    }

    /// The address of new memory that holds `bytes`, aligned for any type.
    pub fn allocate_bytes(&mut self, bytes: impl Into<Vec<u8>>) -> u64 {
        let last = self.allocations.last_key_value();
        let end = last.map_or(FIRST_ADDRESS, |(start, last)| start + last.bytes.len() as u64);
        // The gap catches an access just past an allocation.
        let address = end.next_multiple_of(ALIGNMENT) + ALIGNMENT;
        self.allocations.insert(address, Allocation { bytes: bytes.into(), writable: true });
        address
    }

    /// Frees the allocation that starts at `address`, if one does.
    pub fn free(&mut self, address: u64) {
        self.allocations.remove(&address);
    }

    pub(super) fn protect(&mut self, address: u64) {
        self.allocations.entry(address).and_modify(|allocation| allocation.writable = false);
    }

    pub fn read(&self, address: u64, length: usize) -> Result<&[u8], Trap> {
        let allocation = self.allocations.range(..=address).next_back();
        allocation
            .and_then(|(start, found)| found.bytes.get((address - start) as usize..)?.get(..length))
            .ok_or_else(|| Trap(format!("cannot read {length} bytes at {address:#x}")))
    }

    pub fn write(&mut self, address: u64, bytes: &[u8]) -> Result<(), Trap> {
        let length = bytes.len();
        let allocation = self.allocations.range_mut(..=address).next_back();
        allocation
            .filter(|(_, found)| found.writable)
            .and_then(|(start, found)| found.bytes.get_mut((address - start) as usize..))
            .and_then(|rest| rest.get_mut(..length))
            .map(|place| place.copy_from_slice(bytes))
            .ok_or_else(|| Trap(format!("cannot write {length} bytes at {address:#x}")))
    }

    /// Reads a value in the module's byte order.
    pub fn load(&self, ty: Type, address: u64) -> Result<u64, Trap> {
        let bytes = self.read(address, ty.bytes() as usize)?.iter();
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        Ok(if self.layout.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    /// Writes a value in the module's byte order.
    pub fn store(&mut self, ty: Type, address: u64, value: u64) -> Result<(), Trap> {
        let mut bytes = value.to_le_bytes();
        let bytes = &mut bytes[..ty.bytes() as usize];
        if self.layout.big_endian {
            bytes.reverse();
        }
        self.write(address, bytes)
    }
}
