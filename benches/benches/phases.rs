//! The phases of wamgen itself, on the WAM and its library.

use criterion::{Criterion, criterion_group, criterion_main};
use wamgen_backend_c::C;
use wamgen_ir::Target;
use wamgen_pipeline::{Generation, Machine, Spec};
use wamgen_syntax::{Sources, Syntax, read_all};

fn phases(criterion: &mut Criterion) {
    let spec = Spec::built_in(wamgen_wam_spec::FILES);
    let generation = Generation::new(&C, Target::parse("x86-64").unwrap(), None).unwrap();
    let describe = || spec.describe(&mut Sources::new(), &generation.target).unwrap();
    let description = describe();
    let set = generation.instruction_set(&description).unwrap();
    let compile_library =
        || Machine::new(set.clone(), &spec, &Default::default(), &mut Sources::new()).unwrap().0;
    let library = compile_library().library.unwrap().program().clone();

    criterion.bench_function("read the library", |bencher| {
        let mut sources = Sources::new();
        let files = spec.library_files(&mut sources).unwrap();
        let read = |&file| read_all(&sources, file, &mut Syntax::prolog()).0.len();
        bencher.iter(|| files.iter().map(read).sum::<usize>());
    });
    criterion.bench_function("compile the description", |bencher| bencher.iter(describe));
    criterion.bench_function("generate the emulator", |bencher| {
        bencher.iter(|| generation.emulator(&description).unwrap());
    });
    criterion.bench_function("compile the library", |bencher| bencher.iter(compile_library));
    criterion.bench_function("link the library", |bencher| {
        bencher.iter(|| wamgen_bytecode::link(&set, &[&library]).unwrap());
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = phases
}
criterion_main!(benches);
