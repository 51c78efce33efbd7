//! C functions for the operators that C lacks or leaves undefined. Only those in use are printed.

use std::collections::BTreeMap;

use wamgen_ir::Type;

use crate::expression::{Expression, c_type, signed_type};

/// Paragraphs that each define `ir_NAME$N`, for a width `$N` with types `$U` and `$S`.
const TEMPLATES: &str = include_str!("helpers.h");

#[derive(Default)]
pub struct Helpers(BTreeMap<String, String>);

impl Helpers {
    /// A call of the helper that is named like an operator, for operands or a result of `width`.
    pub fn call(&mut self, name: &str, width: Type, args: &[&Expression], ty: Type) -> Expression {
        let function = format!("ir_{name}{}", width.bits());
        self.0.entry(function.clone()).or_insert_with(|| {
            let head = format!(" ir_{name}$N(");
            let template = TEMPLATES.split("\n\n").find(|paragraph| paragraph.contains(&head));
            let text = template.expect("helpers.h defines every helper").trim_end();
            let text = text.replace("$U", c_type(width)).replace("$S", signed_type(width));
            text.replace("$N", &width.bits().to_string())
        });
        let args: Vec<_> = args.iter().map(|arg| arg.text.as_str()).collect();
        Expression::tight(ty, format!("{function}({})", args.join(", ")))
    }

    pub fn definitions(&self) -> impl Iterator<Item = &str> {
        self.0.values().map(String::as_str)
    }
}
