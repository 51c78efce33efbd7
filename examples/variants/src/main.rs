//! JIT-compiles two variants of the WAM, and asks both the same question.

use wamgen::{Backend, Dispatch, Emulator, Error};

const PROGRAM: &str = "
    factorial(0, 1) :- !.
    factorial(N, F) :- M is N - 1, factorial(M, G), F is N * G.
";

pub fn answers() -> Result<Vec<String>, Error> {
    let cranelift = Emulator::builder().backend(Backend::Cranelift);
    let plain = cranelift.clone().dispatch(Dispatch::Switch).transformations("none");
    let tuned = cranelift.dispatch(Dispatch::Tail);

    let mut lines = Vec::new();
    for (name, variant) in [("plain", plain), ("tuned", tuned)] {
        let mut engine = variant.build()?.engine()?;
        engine.load(PROGRAM)?;
        for solution in engine.query("factorial(N, F)").bind("N", 25) {
            lines.push(format!("{name}: {}", solution?));
        }
    }
    Ok(lines)
}

fn main() -> Result<(), Error> {
    println!("{}", answers()?.join("\n"));
    Ok(())
}
