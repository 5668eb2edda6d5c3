use haldi_semantics::file_diagnostics;

use crate::fixture::{Fixture, render};

#[test]
fn the_bundled_library_has_no_errors() {
    let mut fixture = Fixture::new("");
    for module in haldi_library::modules() {
        let file = fixture.module(module).unwrap();
        let errors = file_diagnostics(&fixture.db, file).iter().filter(|it| it.is_error());
        assert_eq!(render(file.text(&fixture.db), errors), "", "in {module}");
    }
}
