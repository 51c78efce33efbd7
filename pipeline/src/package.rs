//! What is linked with an emulator: its program, the platform layer and a `main`.

use wamgen_bytecode::Linked;
use wamgen_ir::toolchain::Source;
use wamgen_ir::{Data, Layout, Linkage, Module};
use wamgen_runtime::{boards, platform};

/// The C files around an emulator.
pub struct Package {
    pub hosted: bool,
    pub memory: u64,
    /// Whether Ctrl-C interrupts the engine instead of ending the process.
    pub interactive: bool,
    pub has_main: bool,
    /// Whether the functions of `wamgen.h` come with it.
    pub has_api: bool,
    /// The text of a file to use in place of `hosted.c` or `board.c`.
    pub port: Option<String>,
    pub board: Option<BoardLayer>,
}

/// What a board adds.
pub struct BoardLayer {
    /// The C files and the memory map of its folder.
    pub files: Vec<Source>,
    pub has_c_library: bool,
    /// Whether the arena has the package's `memory`, and not all the RAM that is left.
    pub is_sized: bool,
    /// Whether `wamgen run` is at the other end of the UART.
    pub is_relayed: bool,
}

impl Package {
    /// The headers come first.
    pub fn sources(&self) -> Vec<Source> {
        let (system_name, system) = platform::system(self.hosted);
        let mut settings = platform::settings(self.hosted, self.memory, self.interactive);
        settings.extend(self.board.iter().map(|it| boards::settings(it.is_sized, it.is_relayed)));
        let headers = platform::HEADERS.into_iter().chain([("settings.h", &*settings)]);
        let layer = [(system_name, self.port.as_deref().unwrap_or(system)), platform::PORTABLE];
        let file_system = self.hosted.then_some(platform::FILE_SYSTEM);
        let main = self.has_main.then(|| platform::main(self.hosted));
        let api = platform::API.into_iter().filter(|_| self.has_api);
        let files = headers.chain(api).chain(layer).chain(file_system).chain(main);
        let board = self.board.iter().flat_map(BoardLayer::sources);
        files.map(|(name, text)| Source::new(name, text)).chain(board).collect()
    }
}

impl BoardLayer {
    fn sources(&self) -> impl Iterator<Item = Source> {
        let library = (!self.has_c_library).then_some(boards::FREESTANDING);
        let layer = boards::LAYER.into_iter().chain(library);
        layer.map(|(name, text)| Source::new(name, text)).chain(self.files.iter().cloned())
    }
}

pub const PROGRAM_SYMBOL: &str = "wam_program";

/// Adds the bytecode as the read-only `wam_program` of `machine.h`.
pub fn add_program(module: &mut Module, program: &Linked) {
    let bytes = program.bytes().to_vec();
    module.data.push(Data {
        name: PROGRAM_SYMBOL.into(),
        linkage: Linkage::Export,
        bytes,
        relocations: Vec::new(),
    });
}

/// The bytecode, with no native code, apart from the emulator. So the emulator's object does not depend on it.
pub fn program_module(layout: Layout, program: &Linked) -> Module {
    let mut module = no_native_module(layout);
    add_program(&mut module, program);
    module
}

/// What an emulator that is open to native code must be linked with, if not with a program.
pub fn no_native_module(layout: Layout) -> Module {
    let mut module = Module::new(layout);
    wamgen_compiler::generator::native::add_no_entries(&mut module);
    module
}
