//! What `wamgen build` makes. A plan is checked whole before any code is generated, which is the slow part.
//!
//! | step | settles |
//! |---|---|
//! | [`order`] | what the options ask for |
//! | [`subject`] | whether that is predicates, an image or an emulator |
//! | [`emulator`] | how an emulator starts, its program, and the C around it |
//! | [`firmware`] | what it can do without, on bare metal |
//! | [`products`] | nothing more: it makes the output |

mod emulator;
mod firmware;
mod order;
mod products;
mod subject;

use wamgen_pipeline::Result;
use wamgen_syntax::Sources;

use super::board::Board;
use super::build::Arguments;
use super::emit::Emit;
use order::Order;
pub(crate) use order::Purpose;
use subject::Subject;

pub(crate) struct Plan {
    pub emit: Emit,
    order: Order,
    subject: Subject,
}

impl Plan {
    pub fn new(arguments: Arguments, purpose: Purpose, sources: &mut Sources) -> Result<Plan> {
        let order = Order::new(arguments, purpose)?;
        let subject = Subject::new(&order, sources)?;
        Ok(Plan { emit: subject.emit(&order), order, subject })
    }

    pub fn is_hosted(&self) -> bool {
        self.order.is_hosted()
    }

    pub fn board(&self) -> Option<&Board> {
        self.order.board.as_ref()
    }
}
