use haldi_semantics::Code;
use itertools::Itertools;

#[test]
fn the_manual_lists_exactly_the_codes() {
    let page = include_str!("../../../../docs/diagnostics.md");
    let first_cells = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let listed = first_cells.filter(|cell| !cell.starts_with('-')).sorted().collect_vec();
    assert_eq!(listed, Code::all().map(Code::as_str).sorted().collect_vec());
}
