use expect_test::{Expect, expect};
use serde_json::json;

use super::*;

const LIMIT: usize = 100;
const GOOD: &[u8] = b"Content-Length: 4\r\n\r\ntrue";

/// What is read from `input` when it arrives `piece` bytes at a time.
async fn read_all(input: &[u8], piece: usize) -> String {
    let (mut sender, receiver) = tokio::io::duplex(piece);
    let send = async move { sender.write_all(input).await.unwrap() };
    let receive = async {
        let mut reader = Reader::new(receiver, LIMIT);
        let mut lines = String::new();
        while let Some(message) = reader.read().await.unwrap() {
            lines += &message.map_or_else(|error| format!("error: {error}"), |it| it.to_string());
            lines.push('\n');
        }
        lines
    };
    tokio::join!(send, receive).1
}

/// Reads `input` and then a good message, which must come through.
async fn check(input: &[u8], expect: Expect) {
    let input = [input, GOOD].concat();
    let at_once = read_all(&input, input.len()).await;
    assert_eq!(read_all(&input, 1).await, at_once);
    expect.assert_eq(at_once.strip_suffix("true\n").unwrap().trim_end());
}

#[tokio::test]
async fn reads_what_it_writes() {
    let mut bytes = Vec::new();
    write(&mut bytes, &json!({ "text": "é\r\n" })).await.unwrap();
    check(&bytes, expect![[r#"{"text":"é\r\n"}"#]]).await;
}

#[tokio::test]
async fn accepts_other_fields_any_case_and_bare_line_feeds() {
    check(b"Content-Type: a; charset=utf-8\ncontent-length:1\nX: y\n\n7\r\n", expect!["7"]).await;
}

#[tokio::test]
async fn bad_bodies() {
    check(
        b"Content-Length: 1\r\n\r\n{Content-Length: 0\r\n\r\nContent-Length: 3\r\n\r\n\"\xff\"",
        expect![[r#"
            error: the message is not JSON: EOF while parsing an object at line 1 column 1
            error: the message is not JSON: EOF while parsing a value at line 1 column 0
            error: the message is not UTF-8: invalid utf-8 sequence of 1 bytes from index 1"#]],
    )
    .await;
}

#[tokio::test]
async fn bad_headers() {
    let not_a_header = || expect!["error: expected a header of the form `Name: value`"];
    check(b"hello there\r\n\r\n", not_a_header()).await;
    check(br#"{"no":"header"}"#, not_a_header()).await;
    check(&[b'x'; 5000], not_a_header()).await;
    check(b"Size: 2\r\n\r\n{}", expect!["error: the header has no Content-Length"]).await;
    check(
        b"Content-Length: -2\r\n\r\n{}",
        expect!["error: the Content-Length `-2` is not a number of bytes"],
    )
    .await;
}

#[tokio::test]
async fn a_message_over_the_limit_is_skipped_whether_or_not_its_body_comes() {
    let too_large =
        || expect!["error: the message has 202 bytes, over the limit of 100 on a protocol message"];
    let header = "Content-Length: 202\r\n\r\n";
    let body = format!("\"{}\"", r"Content-Length: 1 \n".repeat(10));
    check(format!("{header}{body}").as_bytes(), too_large()).await;
    check(header.as_bytes(), too_large()).await;
}

#[tokio::test]
async fn a_message_cut_short_ends_the_input() {
    assert_eq!(read_all(b"Content-Length: 10\r\n\r\n[1,", 64).await, "");
}
