use expect_test::expect;

use crate::{Card, Kind, Page, Picture, Style};

fn picture(cards: &[(Option<usize>, &str)]) -> Picture {
    let card = |(&(parent, text), moment): (&(_, &str), _)| {
        Card::new(parent, Kind("plain", Style::PLAIN), vec![text.to_owned()]).at(moment)
    };
    let text = cards[0].1.to_owned();
    Picture {
        title: text.clone(),
        cards: cards.iter().zip(0..).map(card).collect(),
        notes: vec![text],
    }
}

fn page(picture: &Picture) -> String {
    let mut page = Page::new(&picture.title);
    page.add_picture(&picture.whole());
    page.add_text(&picture.title, &picture.title);
    page.finish()
}

#[test]
fn a_part_says_what_it_leaves_out_and_keeps_the_ids() {
    let picture =
        picture(&[(None, "a"), (Some(0), "b"), (Some(0), "c"), (Some(1), "d"), (Some(3), "e")]);
    expect![[r#"
        a   @0
        ├─ b   @1   2 more under node 1
        └─ c   @2
        a
    "#]]
    .assert_eq(&picture.part(0, 1).unwrap().text());
    let nodes = &picture.part(1, 1).unwrap().json()["nodes"];
    assert_eq!([&nodes[1]["id"], &nodes[1]["parent"], &nodes[1]["closed"]], [3, 1, 1]);
    assert!(picture.part(5, 1).is_none());
    let page = page(&picture);
    assert_eq!(page.matches("<details").count(), page.matches("</details>").count());
}

#[test]
fn text_stays_text() {
    let picture = picture(&[(None, "</pre><script>\"];\u{1b}&lt;")]);
    for markup in [page(&picture), picture.whole().svg()] {
        assert!(markup.contains("&lt;/pre&gt;&lt;script&gt;\"];\u{fffd}&amp;lt;"));
        assert!(!markup.contains("<script") && !markup.contains('\u{1b}'));
    }
    assert!(picture.whole().dot().contains("\\\"];\u{fffd}&amp;lt;"));
    assert!(!picture.whole().text().contains('\u{1b}'));
}

#[test]
fn an_arrow_is_drawn_only_if_both_its_ends_are() {
    let mut picture = picture(&[(None, "a"), (Some(0), "b")]);
    picture.cards[1].refers_to = Some(0);
    assert!(picture.whole().dot().contains("n1 -> n0"));
    assert!(!picture.part(1, 1).unwrap().dot().contains("->"));
}
