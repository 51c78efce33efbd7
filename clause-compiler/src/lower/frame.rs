//! Moving variables between temporaries and the frame.

use super::{Lowering, Place};
use crate::code::Operand::{self, Use};
use crate::code::Temp;
use crate::term::Var;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn ensure_frame(&mut self) {
        if !std::mem::replace(&mut self.state.has_frame, true) {
            self.emit("allocate", &[Operand::FrameSize(self.index)]);
        }
    }

    pub(super) fn release_frame(&mut self) {
        if std::mem::take(&mut self.state.has_frame) {
            self.emit("deallocate", &[]);
        }
    }

    pub(super) fn reserve_slot(&mut self, var: Var) -> u32 {
        if let Some(slot) = self.place(var).slot {
            return slot;
        }
        let slot = self.state.slots;
        self.state.slots += 1;
        let size = &mut self.writer.code.frame_sizes[self.index];
        *size = self.state.slots.max(*size);
        self.place_mut(var).slot = Some(slot);
        slot
    }

    /// The slot of a variable that the next instruction writes there.
    pub(super) fn filled_slot(&mut self, var: Var) -> u32 {
        self.place_mut(var).saved = true;
        self.reserve_slot(var)
    }

    /// The slot that holds a variable, if no temporary does.
    pub(super) fn only_in_slot(&self, var: Var) -> Option<u32> {
        let place = self.place(var);
        place.slot.filter(|_| place.saved && place.temp.is_none())
    }

    /// How many choice points are newer than a cut level, if that is known.
    pub(super) fn choices_above(&self, level: Var) -> Option<u32> {
        self.place(level).level.map(|marked| (self.state.choices - marked) as u32)
    }

    /// A temporary that holds the variable, which is made here if this is its first occurrence.
    pub(super) fn load(&mut self, var: Var) -> Temp {
        let temp = if let Some(temp) = self.place(var).temp {
            temp
        } else if let Some(slot) = self.only_in_slot(var) {
            self.define("move_yx", &[slot.into()])
        } else if let Some(count) = self.choices_above(var) {
            self.define("get_level_x", &[count.into()])
        } else {
            self.state.pushed += 1;
            self.define("put_variable_x", &[])
        };
        self.bind(var, temp);
        temp
    }

    pub(super) fn save(&mut self, var: Var) -> u32 {
        self.ensure_frame();
        if !self.place(var).saved {
            if let (None, Some(count)) = (self.place(var).temp, self.choices_above(var)) {
                let slot = self.filled_slot(var);
                self.emit("get_level_y", &[count.into(), slot.into()]);
            } else {
                let temp = self.load(var);
                let slot = self.filled_slot(var);
                self.emit("move_xy", &[Use(temp), slot.into()]);
            }
        }
        self.reserve_slot(var)
    }

    pub(super) fn save_all(&mut self, variables: &[Var]) {
        self.ensure_frame();
        for &var in variables {
            self.save(var);
        }
    }

    /// Tells the collector which slots these saved variables are in.
    pub(super) fn live_slots(&mut self, variables: &[Var]) -> Operand<'a> {
        let mut bits = Vec::new();
        for &var in variables {
            let slot = self.reserve_slot(var) as usize;
            bits.resize(bits.len().max(slot / 8 + 1), 0u8);
            bits[slot / 8] |= 1 << (slot % 8);
        }
        Operand::Bytes(self.writer.code.arena.alloc_slice_copy(&bits))
    }

    /// Only the frame survives.
    pub(super) fn lose_temps(&mut self) {
        self.state.places.values_mut().for_each(|place| place.temp = None);
    }

    /// The number of choice points is no longer known either.
    pub(super) fn lose_temps_and_levels(&mut self) {
        for place in self.state.places.values_mut() {
            *place = Place { temp: None, level: None, ..*place };
        }
    }
}
