//! `wamgen targets`

use wamgen_ir::Target;
use wamgen_ir::toolchain::Toolchain;

use crate::backends;

pub(crate) fn table() -> String {
    let mut targets = Target::named();
    if !targets.iter().any(Target::is_host) {
        targets.insert(0, Target::host());
    }
    let heading = ["TARGET", "TRIPLE", "BACK ENDS", "TOOLCHAIN"].map(String::from);
    let rows: Vec<_> = [heading].into_iter().chain(targets.iter().map(row)).collect();
    let [name, triple, backends] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |[a, b, c, d]: &[String; 4]| format!("{a:name$}  {b:triple$}  {c:backends$}  {d}\n");
    rows.iter().map(line).collect::<String>()
        + "\n--target also takes any other triple, with --cpu and --linker as needed.\n"
}

fn row(target: &Target) -> [String; 4] {
    let toolchain = Toolchain::new(target);
    let state = match toolchain.packages() {
        _ if toolchain.is_installed() => "installed".to_owned(),
        Some(packages) => format!("missing: apt install {packages}"),
        None => "missing".to_owned(),
    };
    [
        format!("{target}{}", if target.is_host() { " (host)" } else { "" }),
        target.triple().to_string(),
        backends::for_target(target).map(|backend| backend.name()).collect::<Vec<_>>().join(", "),
        format!("{} ({state})", toolchain.compiler()),
    ]
}
