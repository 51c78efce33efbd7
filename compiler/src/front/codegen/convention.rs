//! How arguments travel: the paper's reference modes, and the signatures that follow from them.

use wamgen_ir::{Signature, Signs, Type};

use crate::front::program::Mode;
use crate::front::types::{Ty, Types};

/// What the C variable behind an argument holds. The fifth mode, 0m, is a local mutable that holds its
/// value itself; see [`Storage`](super::function::Storage).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferenceMode {
    /// 0v: the value.
    Value,
    /// 1v: where to put the value.
    Output,
    /// 1m: the address of the mutable's value.
    Mutable,
    /// 2m: where to put that address.
    MutableOutput,
}

impl ReferenceMode {
    pub fn of(mode: Mode, ty: Ty, types: &Types) -> Self {
        match (mode, types.is_mutable(ty)) {
            (Mode::In, false) => ReferenceMode::Value,
            (Mode::Out, false) => ReferenceMode::Output,
            (Mode::In, true) => ReferenceMode::Mutable,
            (Mode::Out, true) => ReferenceMode::MutableOutput,
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Convention {
    pub takes_state: bool,
    pub takes_next_address: bool,
    /// The types are settled.
    pub parameters: Vec<(Mode, Ty)>,
    pub returned: Returned,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Returned {
    Nothing,
    Success,
    /// The parameter with this index, which then needs no pointer.
    Output(usize),
    /// An instruction's template leaves by an exit.
    Never,
}

impl Convention {
    pub fn signature(&self, types: &Types) -> Signature {
        let word = types.layout.word;
        let mut params =
            vec![word; usize::from(self.takes_state) + usize::from(self.takes_next_address)];
        let mut result = (self.returned == Returned::Success).then_some(Type::Bool);
        for (index, &(mode, ty)) in self.parameters.iter().enumerate() {
            let scalar = types.encoding(ty).map_or(word, |encoding| encoding.scalar);
            match ReferenceMode::of(mode, ty, types) {
                _ if self.returned == Returned::Output(index) => result = Some(scalar),
                ReferenceMode::Value => params.push(scalar),
                ReferenceMode::Output | ReferenceMode::Mutable | ReferenceMode::MutableOutput => {
                    params.push(word)
                }
            }
        }
        let convention = match self.returned {
            Returned::Never => wamgen_ir::Convention::Template,
            _ => wamgen_ir::Convention::C,
        };
        Signature { convention, params, result }
    }

    /// Which of the integers that go by value C declares as signed.
    pub fn signs(&self, types: &Types) -> Signs {
        let mut signs = Signs::default();
        let mut position = usize::from(self.takes_state) + usize::from(self.takes_next_address);
        for (index, &(mode, ty)) in self.parameters.iter().enumerate() {
            let encoding =
                types.encoding(ty).filter(|it| !matches!(it.scalar, Type::Bool | Type::F64));
            let is_signed = encoding.is_some_and(|encoding| encoding.signed);
            if self.returned == Returned::Output(index) {
                signs.result = is_signed;
                continue;
            }
            if is_signed && matches!(ReferenceMode::of(mode, ty, types), ReferenceMode::Value) {
                signs.params.push(position);
            }
            position += 1;
        }
        signs
    }
}
