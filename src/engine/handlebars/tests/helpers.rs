//! The built-in helpers.

use serde_json::json;

use super::{assert_renders, engine, render};
use crate::engine::handlebars::{plural, singular};
use crate::text::case::Case;
use crate::text::words::words;

#[test]
fn every_case() {
    let all = Case::ALL
        .map(|case| case.apply("XMLHttp request_2"))
        .join("|");
    assert_eq!(
        all,
        "xmlHttpRequest2|XmlHttpRequest2|xml_http_request_2|xml-http-request-2|XML_HTTP_REQUEST_2|\
         xml.http.request.2|xml/http/request/2|Xml Http Request 2|Xml http request 2|\
         Xml-Http-Request-2|xml http request 2|Xml_Http_Request_2|xmlhttp request_2|XMLHTTP REQUEST_2"
    );
}

#[test]
fn words_in_any_script() {
    assert_eq!(
        words("étéÀParis--v2Api"),
        ["été", "À", "Paris", "v2", "Api"]
    );
    assert_eq!(
        words("новыйФайл 用户Card"),
        ["новый", "Файл", "用户", "Card"]
    );
    assert_eq!(
        words("cafe\u{301}Noir हिन्दी"),
        ["cafe\u{301}", "Noir", "हिन्दी"]
    );
    assert!(words(" -_ ").is_empty());
}

#[test]
fn plurals_change_the_last_word_in_its_case() {
    for (one, many) in [
        ("person", "people"),
        ("SalesPerson", "SalesPeople"),
        ("user_category", "user_categories"),
        ("BLOG_ENTRY", "BLOG_ENTRIES"),
        ("userID", "userIDs"),
        ("sheep", "sheep"),
        ("", ""),
    ] {
        assert_eq!((&*plural(one), &*plural(many)), (many, many));
        assert_eq!((&*singular(many), &*singular(one)), (one, one));
    }
}

#[test]
fn text_and_lists() {
    let data = json!({"s": "crème brûlée", "xs": ["a", "b c", "it's"], "o": {"n": 1.0}, "no": false, "blank": "", "port": "80"});
    assert_renders(
        &engine(&[]),
        &data,
        &[
            (
                "{{capitalize s}}|{{initials s}}|{{unaccent 'Łódź ß й'}}|{{trim ' x '}}",
                "Crème brûlée|CB|Lodz ss й|x",
            ),
            (
                "{{replace 'a.b.c' '.' '$1'}} {{join (split 'a/b' '/') '+'}} {{join xs}}",
                "a$1b$1c a+b a, b c, it's",
            ),
            (
                "{{first xs}} {{last xs}} {{first s 3}} {{last xs 2}} {{slice s 1 -7}} {{slice xs 9}}",
                "a it's crè b c,it's rème ",
            ),
            (
                "{{includes xs 'b'}} {{includes s 'brû'}} {{lookup xs 1}}",
                "false true b c",
            ),
            (
                "{{default absent blank 'd'}} {{default no 'd'}} {{default s absent}}",
                "d false crème brûlée",
            ),
            (
                "{{json o}} {{json s}} {{json o 1}}",
                "{\"n\":1} \"crème brûlée\" {\n \"n\": 1\n}",
            ),
            (
                "{{shellQuote xs}} {{shellQuote blank}}",
                r"a 'b c' 'it'\''s' ''",
            ),
            (
                "{{eq port 80}} {{ne s s}} {{and s xs no}} {{or no blank s}} {{not blank}}",
                "true false false true true",
            ),
        ],
    );
}

#[test]
fn numbers_and_lists_under_names_that_answers_may_have() {
    let data = json!({"add": "009", "pad": 4, "without": ["a", "b", 3], "dashCase": "userCard"});
    assert_renders(
        &engine(&[]),
        &data,
        &[
            (
                "{{pad (add add 1) pad}} {{pad 123 2}} {{add 1 -3}}",
                "0010 123 -2",
            ),
            (
                "{{without without 'a' '3'}}|{{without without without}}",
                "b|",
            ),
            (
                "{{add}} {{pad}} {{#without}}{{this}}{{/without}}",
                "009 4 ab3",
            ),
            (
                "{{dashCase dashCase}} {{properCase dashCase}}",
                "user-card UserCard",
            ),
        ],
    );
    for wrong in [
        "{{add 'x' 1}}",
        "{{pad 1 9999}}",
        "{{add '9223372036854775807' 1}}",
    ] {
        assert!(render(wrong, &data).is_err(), "{wrong}");
    }
}

#[test]
fn dates_take_either_kind_of_format() {
    let text = render("{{date}} {{date 'YYYY-MM-DD'}} {{date '%F'}}", &json!({})).unwrap();
    let dates = Vec::from_iter(text.split(' '));
    assert!(dates[0].parse::<jiff::civil::Date>().is_ok(), "{text}");
    assert_eq!(dates, [dates[0]; 3]);
}
