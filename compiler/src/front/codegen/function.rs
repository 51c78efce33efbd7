//! Lowers the tree of one instance. Each step is compiled with the label where its failure goes.

use rustc_hash::FxHashMap;
use wamgen_ir as ir;
use wamgen_ir::{Entity, LocalId, Operand, SlotId, Statement, Terminator, Type};
use wamgen_syntax::{Atom, Diagnostic, Span};

use super::blocks::{Blocks, Label};
use super::convention::Returned;
use super::{Generator, Instance};
use crate::front::program::Mode;
use crate::front::tree::{self, Arm, Deferred, Exit, Mutable, Repeat, Role, Specialisation, Step};
use crate::front::tree::{TemporaryId, Untyped};
use crate::front::types::{Class, Encoding, Ty, TypeKind, Types};

/// Where a mutable keeps its value.
#[derive(Clone, Copy)]
pub enum Storage {
    /// A local mutable that nothing refers to.
    Local(LocalId),
    Slot(SlotId),
    /// At this address.
    Memory(Operand),
}

pub struct Lowering<'g, 'a> {
    pub generator: &'g mut Generator<'a>,
    pub types: &'a Types,
    pub tree: &'a tree::Body,
    pub body: ir::Body,
    pub blocks: Blocks,
    /// What this instance makes of the specialisation's open types.
    settled: FxHashMap<Ty, Ty>,
    temporaries: Vec<Option<Operand>>,
    pub cells: Vec<Storage>,
    /// The start of each scope.
    scopes: Vec<Option<Label>>,
    /// Where callees put their outputs. Each is read at once, so all calls share them.
    pub output_slots: Vec<SlotId>,
    is_template: bool,
}

pub fn lower(generator: &mut Generator, instance: &Instance) -> ir::Body {
    let analysis = generator.analysis;
    let specialisation = &analysis.specialisations[instance.specialisation];
    let (types, tree, convention) = (&analysis.types, &specialisation.body, &instance.convention);
    let pairs = specialisation.parameters.iter().zip(&convention.parameters);
    let mut lowering = Lowering {
        generator,
        types,
        tree,
        body: ir::Body::default(),
        blocks: Blocks::new(),
        settled: pairs.map(|(own, given)| (types.resolve(own.1), given.1)).collect(),
        temporaries: vec![None; tree.temporaries.len()],
        cells: Vec::new(),
        scopes: vec![None; tree.scopes],
        output_slots: Vec::new(),
        is_template: convention.returned == Returned::Never,
    };
    lowering.check(specialisation);
    let outputs = lowering.declare_parameters(instance, specialisation);
    lowering.declare_cells();

    let failure = lowering.blocks.label();
    lowering.steps(&tree.steps, failure);
    lowering.succeed(convention.returned, &outputs);
    lowering.blocks.place(failure);
    if lowering.blocks.is_reachable() {
        let span = lowering.generator.program.predicates[specialisation.predicate].span();
        let end = match convention.returned {
            Returned::Never => lowering.exit(Exit::Fail, span),
            Returned::Success => Terminator::Return(Some(Operand::Const(Type::Bool, 0))),
            _ => Terminator::Unreachable,
        };
        lowering.blocks.end(end);
    }
    ir::Body { blocks: lowering.blocks.finish(), ..lowering.body }
}

impl Lowering<'_, '_> {
    /// Reports what could not be checked before the instance was known.
    fn check(&mut self, specialisation: &Specialisation) {
        let called = |error: Diagnostic| match specialisation.called_at {
            Some(site) => error.also(site, "called here"),
            None => error,
        };
        for &Deferred { ref literal, ty, span } in &self.tree.deferred {
            let ty = self.settle(ty);
            let name = self.types.show(ty);
            let error = match literal {
                Untyped::Integer(literal) if !literal.fits(self.encoding(ty).range()) => {
                    literal.misfit(&name, span)
                }
                Untyped::Member(atom)
                    if !matches!(self.types.kind(ty), TypeKind::Regtype { .. }) =>
                {
                    Diagnostic::error(span, format!("`{atom}` is a member of several regtypes"))
                        .help(format!("say which with an assertion, or with `cast(Type, {atom})`"))
                }
                Untyped::Member(atom) if self.types.member(ty, atom).is_none() => {
                    Diagnostic::error(span, format!("`{atom}` is not a member of `{name}`"))
                }
                _ => continue,
            };
            self.generator.errors.push(called(error));
        }
        let is_only_checked = self.generator.checking && specialisation.called_at.is_none();
        let error =
            match (specialisation.role, self.tree.needs_instruction, self.tree.uses_next_address) {
                (Role::Function, Some(span), _) if !is_only_checked => {
                    let predicate = &self.generator.program.predicates[specialisation.predicate];
                    Diagnostic::error(span, "only an instruction can use this")
                        .help(format!("`{predicate}` is called as a function: mark it `unfold`"))
                }
                (Role::Failure, _, Some(span)) => {
                    Diagnostic::error(span, "failure has no next instruction")
                }
                _ => return,
            };
        self.generator.errors.push(called(error));
    }

    /// Returns where each output goes: `None` for the one that is returned.
    fn declare_parameters(
        &mut self,
        instance: &Instance,
        specialisation: &Specialisation,
    ) -> Vec<Option<LocalId>> {
        let (convention, word) = (&instance.convention, self.types.layout.word);
        for (taken, name) in
            [(convention.takes_state, "state"), (convention.takes_next_address, "next")]
        {
            if taken {
                self.local(word, Some(name.into()));
            }
        }
        let declared = &self.generator.program.predicates[specialisation.predicate].arguments;
        let mut inputs = self.tree.inputs.iter();
        let mut outputs = Vec::new();
        for (index, (mode, _)) in convention.parameters.iter().enumerate() {
            if *mode == Mode::In {
                self.variable(*inputs.next().expect("a body has a temporary for each input"));
            } else {
                let is_returned = convention.returned == Returned::Output(index);
                outputs
                    .push((!is_returned).then(|| self.local(word, declared[index].name.clone())));
            }
        }
        outputs
    }

    fn declare_cells(&mut self) {
        for cell in &self.tree.cells {
            let scalar = self.scalar(cell.content);
            let storage = match cell.addressed {
                true => Storage::Slot(self.body.slots.push(ir::Slot { bytes: scalar.bytes() })),
                false => Storage::Local(self.local(scalar, cell.name.clone())),
            };
            self.cells.push(storage);
        }
    }

    fn succeed(&mut self, returned: Returned, outputs: &[Option<LocalId>]) {
        if !self.blocks.is_reachable() {
            return;
        }
        let mut result = (returned == Returned::Success).then_some(Operand::Const(Type::Bool, 1));
        for (output, place) in self.tree.outputs.iter().zip(outputs) {
            let value = self.operand(*output);
            match place {
                Some(pointer) => self.write(Storage::Memory(Operand::Local(*pointer)), value),
                None => result = Some(value),
            }
        }
        self.blocks.end(match returned {
            Returned::Never => Terminator::Exit(ir::Exit::Next),
            _ => Terminator::Return(result),
        });
    }

    fn steps(&mut self, steps: &[Step], failure: Label) {
        for step in steps {
            if !self.blocks.is_reachable() {
                break;
            }
            self.step(step, failure);
        }
    }

    fn step(&mut self, step: &Step, failure: Label) {
        match step {
            Step::Compute(id, computation) => {
                let first_new = self.body.locals.len();
                let value = self.compute(computation);
                if let Some(local) = value.as_local().filter(|local| local.index() >= first_new) {
                    self.body.locals[local].name.clone_from(&self.tree.temporaries[*id].name);
                }
                self.temporaries[*id] = Some(value);
            }
            Step::Move(id, from) => {
                let (to, from) = (self.variable(*id), self.operand(*from));
                self.blocks.push(Statement::Copy { to, from });
            }
            Step::Store(tree::Address { base, offset, aligned }, value) => {
                let address =
                    ir::Address { base: self.operand(*base), offset: *offset, aligned: *aligned };
                let value = self.operand(*value);
                self.blocks.push(Statement::Store { address, value });
            }
            Step::Assign(cell, value) => {
                let value = self.operand(*value);
                self.write(self.cells[*cell], value);
            }
            Step::Test(test) => match self.tree.verdicts[test.id] {
                Some(true) => {}
                Some(false) => self.blocks.jump(failure),
                None => self.test(test, failure),
            },
            Step::Checked(id, computation, _) => self.checked(*id, computation, failure),
            Step::Call(call) => self.call(call, failure),
            Step::Choice(arms, otherwise) => self.choice(arms, otherwise, failure),
            Step::Scope(scope) => {
                let start = self.blocks.label();
                self.scopes[scope.id] = Some(start);
                self.blocks.jump(start);
                self.blocks.place(start);
                self.steps(&scope.steps, failure);
            }
            Step::Repeat(repeat) => self.repeat(repeat),
            Step::Seldom => self.blocks.mark_seldom(),
            Step::Fail(_) => self.blocks.jump(failure),
            Step::Exit(exit, span) => {
                let end = self.exit(*exit, *span);
                self.blocks.end(end);
            }
            Step::Unreachable | Step::Invalid => self.blocks.end(Terminator::Unreachable),
        }
    }

    fn choice(&mut self, arms: &[Arm], otherwise: &[Step], failure: Label) {
        let join = self.blocks.label();
        for arm in arms {
            if !self.blocks.is_reachable() {
                break;
            }
            let saved: Vec<(Storage, Operand)> = arm.undo.iter().map(|it| self.save(*it)).collect();
            let refused = self.blocks.label();
            self.steps(&arm.condition, refused);
            self.steps(&arm.body, failure);
            self.blocks.jump(join);
            self.blocks.place(refused);
            if self.blocks.is_reachable() {
                saved.into_iter().for_each(|(storage, value)| self.write(storage, value));
            }
        }
        self.steps(otherwise, failure);
        self.blocks.jump(join);
        self.blocks.place(join);
    }

    fn save(&mut self, mutable: Mutable) -> (Storage, Operand) {
        let (storage, content) = match mutable {
            Mutable::Cell(cell) => (self.cells[cell], self.tree.cells[cell].content),
            Mutable::Through(id) => {
                let TypeKind::Mutable(content) = *self.types.kind(self.tree.temporaries[id].ty)
                else {
                    unreachable!("only mutables are undone");
                };
                (Storage::Memory(self.operand(tree::Operand::Temporary(id))), content)
            }
        };
        (storage, self.read(storage, self.scalar(content)))
    }

    fn repeat(&mut self, repeat: &Repeat) {
        let mut moves: Vec<(LocalId, Operand)> = repeat
            .moves
            .iter()
            .map(|(to, from)| (self.variable(*to), self.operand(*from)))
            .collect();
        moves.retain(|(to, from)| Operand::Local(*to) != *from);
        for index in 0..moves.len() {
            let from = moves[index].1;
            if let Some(local) =
                from.as_local().filter(|it| moves[..index].iter().any(|(to, _)| to == it))
            {
                moves[index].1 = self.read(Storage::Local(local), self.body.locals[local].ty);
            }
        }
        moves.into_iter().for_each(|(to, from)| self.blocks.push(Statement::Copy { to, from }));
        self.blocks.jump(self.scopes[repeat.scope].expect("a loop is repeated from inside"));
    }

    fn exit(&mut self, exit: Exit, span: Span) -> Terminator {
        if self.is_template
            && matches!(exit, Exit::Fail)
            && self.generator.program.machine.failure.is_none()
        {
            let error = Diagnostic::error(
                span,
                "this instruction can fail, but the machine does not say what follows",
            );
            self.generator.errors.push(error.help("add `:- failure(Predicate).`"));
        }
        Terminator::Exit(match exit {
            Exit::Next => ir::Exit::Next,
            Exit::Fail => ir::Exit::Fail,
            Exit::Jump(address) => ir::Exit::Goto(self.operand(address)),
            Exit::Stop(status) => ir::Exit::Stop(self.operand(status)),
        })
    }

    pub fn address_of(&mut self, storage: Storage) -> Operand {
        match storage {
            Storage::Memory(address) => address,
            Storage::Slot(slot) => {
                self.emit(self.types.layout.word, |to| Statement::SlotAddress { to, slot })
            }
            Storage::Local(_) => unreachable!("a mutable that is referred to lives in a slot"),
        }
    }

    pub fn read(&mut self, storage: Storage, ty: Type) -> Operand {
        if let Storage::Local(local) = storage {
            return self.emit(ty, |to| Statement::Copy { to, from: Operand::Local(local) });
        }
        let address = ir::Address { base: self.address_of(storage), offset: 0, aligned: true };
        self.emit(ty, |to| Statement::Load { to, address })
    }

    fn write(&mut self, storage: Storage, value: Operand) {
        if let Storage::Local(to) = storage {
            return self.blocks.push(Statement::Copy { to, from: value });
        }
        let address = ir::Address { base: self.address_of(storage), offset: 0, aligned: true };
        self.blocks.push(Statement::Store { address, value });
    }

    /// Emits a statement that sets a new local.
    pub fn emit(&mut self, ty: Type, statement: impl FnOnce(LocalId) -> Statement) -> Operand {
        let to = self.local(ty, None);
        self.blocks.push(statement(to));
        Operand::Local(to)
    }

    pub fn local(&mut self, ty: Type, name: Option<Atom>) -> LocalId {
        self.body.locals.push(ir::Local { ty, name })
    }

    /// The local of a temporary that is not the result of a computation.
    pub fn variable(&mut self, id: TemporaryId) -> LocalId {
        if let Some(Operand::Local(local)) = self.temporaries[id] {
            return local;
        }
        let temporary = &self.tree.temporaries[id];
        let local = self.local(self.scalar(temporary.ty), temporary.name.clone());
        self.temporaries[id] = Some(Operand::Local(local));
        local
    }

    pub fn operand(&mut self, operand: tree::Operand) -> Operand {
        match operand {
            tree::Operand::Temporary(id) => {
                self.temporaries[id].unwrap_or_else(|| Operand::Local(self.variable(id)))
            }
            tree::Operand::Integer(value, ty) => Operand::integer(self.scalar(ty), value as i64),
            tree::Operand::Symbol(value, ty) => {
                let to = self.local(self.scalar(ty), None);
                let from = Operand::integer(self.scalar(ty), value as i64);
                self.blocks.push(Statement::Copy { to, from });
                self.generator.new_symbol_locals.push(to);
                Operand::Local(to)
            }
            tree::Operand::Float(bits) => Operand::Const(Type::F64, bits),
            tree::Operand::Member(index) => {
                let Deferred { literal, ty, .. } = &self.tree.deferred[index];
                let number = match literal {
                    Untyped::Member(atom) => self.types.member(self.settle(*ty), atom),
                    Untyped::Integer(_) => None,
                };
                Operand::integer(self.scalar(*ty), number.unwrap_or_default() as i64)
            }
            tree::Operand::Text(index) => {
                Operand::Symbol(ir::Symbol::Data(self.generator.text(index)), 0)
            }
            tree::Operand::Predicate(id) => {
                Operand::Symbol(ir::Symbol::Function(self.generator.reference(id)), 0)
            }
            tree::Operand::State => Operand::Local(LocalId(0)),
            tree::Operand::NextAddress if self.is_template => Operand::Local(LocalId(1)),
            tree::Operand::NextAddress => Operand::integer(self.types.layout.word, 0),
        }
    }

    /// The type in this instance. One that nothing has settled takes its default.
    pub fn settle(&self, ty: Ty) -> Ty {
        let ty = self.types.resolve(ty);
        match self.types.class(ty) {
            None => ty,
            Some(_) if let Some(settled) = self.settled.get(&ty) => *settled,
            Some(Class::Address) => Ty::BYTES,
            Some(_) => Ty::INTPTR,
        }
    }

    pub fn encoding(&self, ty: Ty) -> Encoding {
        self.types.encoding(self.settle(ty)).expect("values have scalar types")
    }

    pub fn scalar(&self, ty: Ty) -> Type {
        self.encoding(ty).scalar
    }
}
