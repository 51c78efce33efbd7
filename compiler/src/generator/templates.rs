//! Templates made ready for splicing: with known predicates and small helpers inlined, and
//! specialised to a mode.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use wamgen_bytecode::Part;
use wamgen_ir::passes::{self, Frame, Slots, Threading};
use wamgen_ir::{
    BlockId, Body, Callee, Convention, Entity, Exit, FuncId, Function, Operand, Statement, Symbol,
    Terminator, Type,
};

use super::STUCK;
use super::emit::Emitter;
use super::plan::{Plan, frame_of};
use super::transformations::builtins;
use crate::description::MemberCode;

/// A helper of at most this size is inlined if it makes only cold calls.
const SMALL_LEAF: usize = 32;
/// One of at most this size is inlined whatever it calls.
const TINY: usize = 6;
const DEEPEST_INLINING: usize = 4;

/// One body that does for every mode, or one for each.
pub(super) struct Variants(Vec<Body>);

impl Variants {
    pub fn in_mode(&self, mode: usize) -> &Body {
        self.0.get(mode).unwrap_or(&self.0[0])
    }

    pub fn depend_on_mode(&self) -> bool {
        self.0.len() > 1
    }
}

pub(super) struct Templates<'a> {
    pub plan: &'a Plan<'a>,
    /// Whether to specialise to modes, as `transformations::modes` describes.
    pub by_mode: bool,
    threading: Threading,
    /// Whether each function is inlined wherever a template calls it.
    pub inlined: Vec<bool>,
    made: FxHashMap<(FuncId, Vec<Option<FuncId>>), Rc<Variants>>,
}

impl<'a> Templates<'a> {
    pub fn new(plan: &'a Plan, by_mode: bool, threading: Threading) -> Self {
        let functions = plan.module.functions.values();
        let mut inlined: Vec<_> = functions
            .map(|function| is_small(function, plan) || is_case_lookup(function))
            .collect();
        for member in plan.machine.kinds.iter().flat_map(|kind| &kind.members) {
            inlined[member.function.index()] |= member.unfold;
        }
        let by_mode = by_mode && plan.mode.is_some();
        Self { plan, by_mode, threading, inlined, made: FxHashMap::default() }
    }

    pub fn of_part(&mut self, part: &Part) -> Rc<Variants> {
        let template = self.plan.machine.instructions[part.basic].template;
        let members = builtins::fixed_members(self.plan.machine, part);
        self.variants(
            template,
            members.into_iter().map(|it| it.map(|it: MemberCode| it.function)).collect(),
        )
    }

    /// The template of failure, which takes only the state and starts in the first mode.
    pub fn failure(&mut self) -> Body {
        let mut body = match self.plan.machine.failure {
            Some(template) => self.variants(template, Vec::new()).in_mode(0).clone(),
            None => {
                let mut code = Emitter::with_params(self.plan.word, &[self.plan.word]);
                code.end(Terminator::Exit(Exit::Next));
                code.body
            }
        };
        for block in body.blocks.values_mut() {
            if block.terminator == Terminator::Exit(Exit::Next) {
                block.terminator =
                    Terminator::Exit(Exit::Stop(Operand::integer(Type::I32, STUCK.into())));
            }
        }
        if let Some(mode) = self.plan.mode.filter(|_| !self.by_mode) {
            body.blocks[Body::ENTRY].statements.insert(0, mode.set(0));
        }
        body
    }

    fn variants(&mut self, template: FuncId, members: Vec<Option<FuncId>>) -> Rc<Variants> {
        let key = (template, members);
        if let Some(variants) = self.made.get(&key) {
            return variants.clone();
        }
        let function = &self.plan.module.functions[template];
        let frame = frame_of(function, self.plan.word);
        let body = self.inline(function, frame, &key.1);
        let variants = Rc::new(Variants(self.specialise(body, frame)));
        self.made.insert(key, variants.clone());
        variants
    }

    fn inline(&self, template: &Function, frame: Frame, members: &[Option<FuncId>]) -> Body {
        let module = &self.plan.module;
        let mut code = Emitter::with_params(frame.word, &template.signature.params);
        let mut args: Vec<Operand> = code.body.locals.keys().map(Operand::from).collect();
        for (argument, member) in args.iter_mut().skip(2).zip(members) {
            *argument = member.map_or(*argument, |id| Operand::Symbol(Symbol::Function(id), 0));
        }
        if let Some(source) = &template.body {
            let start = passes::splice(&mut code.body, source, &args, Slots::Separate).start;
            code.end(Terminator::Jump(BlockId::new(start)));
        }
        let mut body = code.body;
        passes::simplify(&mut body, frame, self.threading);
        for _ in 0..DEEPEST_INLINING {
            builtins::call_directly(&mut body, module);
            let choose = |id: FuncId| {
                module.functions[id].body.as_ref().filter(|_| self.inlined[id.index()])
            };
            if !passes::inline_calls(&mut body, choose) {
                break;
            }
            // The flag that an inlined predicate returns is never left for run time to test.
            passes::simplify(&mut body, frame, self.threading.at_least(Threading::FLAGS));
            if passes::promote_slots(&mut body, frame) {
                passes::simplify(&mut body, frame, self.threading);
            }
        }
        body
    }

    fn specialise(&self, mut body: Body, frame: Frame) -> Vec<Body> {
        let effects = &self.plan.effects;
        match self.plan.mode {
            Some(mode) if !mode.is_mentioned(&body, frame, effects) => {
                mode.reset_on_exit(&mut body)
            }
            Some(mode) if self.by_mode => {
                let from = |initial| mode.specialise(&body, frame, effects, initial);
                let each = || (0..mode.count).filter_map(|initial| from(Some(initial))).collect();
                let mut bodies: Vec<Body> = from(None).map_or_else(each, |any| vec![any]);
                bodies.iter_mut().for_each(|body| passes::simplify(body, frame, self.threading));
                return bodies;
            }
            _ => {}
        }
        vec![body]
    }
}

/// Whether it is a version of the prelude's `case_label(Table, Key, Label)`.
pub(super) fn is_case_lookup(function: &Function) -> bool {
    function.name.starts_with("case_label/3") && function.signature.params.len() == 4
}

fn is_small(function: &Function, plan: &Plan) -> bool {
    let Some(body) = function.body.as_ref().filter(|_| !function.cold) else { return false };
    let mut statements = body.blocks.values().flat_map(|block| &block.statements);
    let is_leaf = statements.all(|statement| match statement {
        Statement::Call { callee: Callee::Direct(id), .. } => plan.module.functions[*id].cold,
        Statement::Call { .. } => false,
        _ => true,
    });
    function.signature.convention == Convention::C
        && passes::size(body) <= if is_leaf { SMALL_LEAF } else { TINY }
}
