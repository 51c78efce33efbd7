//! `wamgen targets`

use wamgen_ir::Target;
use wamgen_ir::toolchain::Toolchain;

use super::board::Board;
use crate::backends;

type Row = [String; 4];

pub(crate) fn table() -> String {
    let mut targets = Target::named();
    if !targets.iter().any(Target::is_host) {
        targets.insert(0, Target::host());
    }
    let targets = targets.iter().map(|target| {
        let name = format!("{target}{}", if target.is_host() { " (host)" } else { "" });
        row(name, target.triple().to_string(), target)
    });
    let boards = Board::built_in().filter_map(|board| {
        let target = board.target().ok()?;
        Some(row(board.name, board.settings.description, &target))
    });
    [
        &columns(["TARGET", "TRIPLE"], targets),
        "\n--target also takes any other triple, with --cpu and --linker as needed.\n\n",
        &columns(["BOARD", "HAS"], boards),
        "\n--board also takes a folder. `wamgen new DIR --from BOARD` makes one.\n",
    ]
    .concat()
}

fn columns([first, second]: [&str; 2], rows: impl Iterator<Item = Row>) -> String {
    let heading = [first, second, "BACK ENDS", "TOOLCHAIN"].map(String::from);
    let rows: Vec<_> = [heading].into_iter().chain(rows).collect();
    let [name, detail, backends] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    rows.iter()
        .map(|[a, b, c, d]| format!("{a:name$}  {b:detail$}  {c:backends$}  {d}\n"))
        .collect()
}

fn row(name: String, detail: String, target: &Target) -> Row {
    let toolchain = Toolchain::new(target);
    let state = match toolchain.packages() {
        _ if toolchain.is_installed() => "installed".to_owned(),
        Some(packages) => format!("missing: apt install {packages}"),
        None => "missing".to_owned(),
    };
    let backends: Vec<_> = backends::for_target(target).map(|backend| backend.name()).collect();
    [name, detail, backends.join(", "), format!("{} ({state})", toolchain.compiler())]
}
