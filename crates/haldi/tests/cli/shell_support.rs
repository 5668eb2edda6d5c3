//! `haldi completions` and `haldi man`

use crate::sandbox::Sandbox;

#[test]
fn each_shell_learns_the_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let finished = Sandbox::new("").run(&["completions", shell]);
        assert_eq!(finished.code, Some(0), "{finished}");
        assert!(finished.stdout.contains("max-steps"), "{finished}");
    }
}

#[test]
fn each_command_has_a_man_page() {
    let sandbox = Sandbox::new("");
    assert_eq!(sandbox.run(&["man", "share/man1"]).to_string(), "exit 0\n");
    let page = |name| String::from_utf8(sandbox.read(&format!("share/man1/{name}.1"))).unwrap();
    assert!(page("haldi").contains(r"haldi\-run(1)"));
    assert!(page("haldi-run").contains(r"\-\-search"));
    assert!(page("haldi-trace-export").contains("speedscope"));
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let finished = Sandbox::new("//- taken\n").run(&["man", "taken"]);
    assert_eq!(finished.code, Some(2));
    assert!(finished.stderr.starts_with("error: cannot write to taken: "), "{finished}");
}
