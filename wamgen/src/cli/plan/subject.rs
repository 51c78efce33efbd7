//! The second step: what the description is, and so what can be made of it.

use wamgen_compiler::generator;
use wamgen_ir::{Linkage, Module};
use wamgen_loader::Start;
use wamgen_pipeline::{Failure, Result, read_file};
use wamgen_syntax::Sources;

use super::emulator::{Emulator, compile};
use super::order::Order;
use crate::cli::emit::Emit;
use crate::session::{Custom, Session};

pub(super) enum Subject {
    /// imProlog that declares no machine.
    Predicates(Module),
    Image(Vec<u8>),
    Emulator(Box<Emulator>),
}

impl Subject {
    pub fn new(order: &Order, sources: &mut Sources) -> Result<Subject> {
        let options = &order.arguments.generation;
        let session = if options.is_stock()? && !order.emit().is_text() {
            Session::stock(sources)?
        } else {
            let spec = options.spec()?;
            let description = spec.describe(sources, &order.generation.target)?;
            if description.machine.is_some() {
                let generation = order.generation.clone();
                Session::Custom(Box::new(Custom::described(
                    description,
                    &spec,
                    generation,
                    sources,
                )?))
            } else if order.has_program() || order.emit() == Emit::Image {
                let root = spec.root().display();
                return Err(Failure::new(format!(
                    "{root} declares no machine, so it runs no program"
                )));
            } else {
                return Ok(Subject::Predicates(generator::optimise(description.module)));
            }
        };
        let session = session.in_dialect(options.dialect()?);
        Ok(match order.emit() {
            Emit::Image => Subject::Image(image(order, &session, sources)?),
            _ => Subject::Emulator(Box::new(Emulator::new(order, session, sources)?)),
        })
    }

    /// The kind of output. Predicates that nothing could start are by default an object.
    pub fn emit(&self, order: &Order) -> Emit {
        match self {
            Subject::Predicates(module)
                if !exports(module, "main") && !order.has_foreign_code() =>
            {
                order.arguments.emit.unwrap_or(Emit::Obj)
            }
            _ => order.emit(),
        }
    }
}

pub(super) fn exports(module: &Module, name: &str) -> bool {
    module
        .functions
        .values()
        .any(|function| function.linkage == Linkage::Export && function.name == name)
}

fn image(order: &Order, session: &Session, sources: &mut Sources) -> Result<Vec<u8>> {
    let (machine, files) = (session.machine(), &order.arguments.program.files);
    let code = match &files[..] {
        // Prolog text may be a pipe, which can be read only once.
        [only]
            if order.arguments.program.goals.is_empty()
                && only.extension() == Some("asm".as_ref()) =>
        {
            let (path, bytes) = read_file(only)?;
            machine.read_code(&path, &bytes, sources)?
        }
        _ => None,
    };
    let programs = match code {
        Some(program) => vec![program],
        None => compile(order, session, Start::Program, sources)?.programs,
    };
    match &programs[..] {
        [program] if !files.is_empty() => {
            wamgen_bytecode::check(&machine.set, program)?;
            Ok(wamgen_bytecode::write_image(program, &machine.set.machine)?)
        }
        _ => Err(Failure::new("an image is made from Prolog files, or from one assembly file")),
    }
}
