//! `pat new-pattern --from` gives working code for the next name.

use proptest::prelude::proptest;
use proptest::{collection::vec, prelude::any};

use crate::support::{Outcome, Sandbox, seeded};

/// Makes a pattern of `files`, and runs it for `answer` into `next`. Gives that folder, and what
/// `new-pattern` printed. Requires that the original word gives back the original files.
fn capture(files: &[(&str, &str)], word: &str, answer: &str) -> (Sandbox, Outcome) {
    let sandbox = Sandbox::new();
    for (path, text) in files {
        sandbox.put(format!("app/{path}"), text);
    }
    let outcome = sandbox.ok(&format!("new-pattern p --from app --word '{word}'"));
    sandbox.ok("check p").never_says("warning");
    sandbox.ok(&format!("p '{word}' --dest same"));
    assert_eq!(sandbox.cd("same/app").state(), sandbox.cd("app").state());
    sandbox.ok(&format!("p '{answer}' --dest next"));
    (sandbox.cd("next/app"), outcome)
}

#[test]
fn an_acronym_is_replaced_however_the_word_is_typed() {
    let text = "class HTTPPool {} httpPool HttpPool HTTPPools HTTP_POOL";
    for word in ["HTTPPool", "http-pool"] {
        let (next, _) = capture(&[("HTTPPool.ts", text)], word, "job queue");
        assert_eq!(
            next.read("JobQueue.ts"),
            "class JobQueue {} jobQueue JobQueue JobQueues JOB_QUEUE"
        );
    }
}

#[test]
fn capitals_are_a_constant_or_an_acronym_by_their_neighbours() {
    let (next, _) = capture(&[("a.ts", "API_URL APIClient getAPI")], "api", "web hook");
    assert_eq!(next.read("a.ts"), "WEB_HOOK_URL WebHookClient getWebHook");
}

#[test]
fn a_css_module_class_agrees_with_its_property() {
    let files = [
        ("tag.module.css", ".tag {}"),
        (
            "tag.tsx",
            "import s from './tag.module.css'\ns.tag, s['tag']",
        ),
    ];
    let (next, _) = capture(&files, "tag", "side note");
    assert_eq!(next.read("side-note.module.css"), ".sideNote {}");
    assert_eq!(
        next.read("side-note.tsx"),
        "import s from './side-note.module.css'\ns.sideNote, s['sideNote']"
    );
}

#[test]
fn a_plain_class_agrees_with_its_attribute() {
    let files = [
        ("a.scss", ".tag { &__icon {} &-big {} }"),
        ("a.jsx", "<i className=\"tag tag__icon tag-big\" />"),
    ];
    let (next, _) = capture(&files, "tag", "side note");
    assert_eq!(next.read("a.scss"), ".side-note { &__icon {} &-big {} }");
    assert_eq!(
        next.read("a.jsx"),
        "<i className=\"side-note side-note__icon side-note-big\" />"
    );
}

#[test]
fn a_go_package_agrees_with_its_folder_and_its_users() {
    let files = [
        ("cart/a.go", "package cart\n"),
        ("cart/a_test.go", "package cart_test\n"),
        ("main.go", "import \"x/cart\"\nvar c = cart.New()\n"),
    ];
    let (next, _) = capture(&files, "cart", "wish list");
    assert_eq!(next.read("wishlist/a.go"), "package wishlist\n");
    assert_eq!(next.read("wishlist/a_test.go"), "package wishlist_test\n");
    assert_eq!(
        next.read("main.go"),
        "import \"x/wishlist\"\nvar c = wishlist.New()\n"
    );
}

#[test]
fn a_java_package_agrees_with_its_folder_and_a_string_with_its_field() {
    let text = "package a.cart;\nclass Cart { @Param(\"cart\") a.cart.Cart cart; }";
    let (next, _) = capture(&[("a/cart/Cart.java", text)], "Cart", "wish list");
    assert_eq!(
        next.read("a/wishlist/WishList.java"),
        "package a.wishlist;\nclass WishList { @Param(\"wishList\") a.wishlist.WishList wishList; }"
    );
}

#[test]
fn a_python_package_agrees_with_its_settings() {
    let files = [
        ("cart/cli.py", "import cart\n"),
        ("pyproject.toml", "run = \"cart.cli:main\"\n"),
    ];
    let (next, _) = capture(&files, "cart", "wish list");
    assert_eq!(next.read("wish_list/cli.py"), "import wish_list\n");
    assert_eq!(
        next.read("pyproject.toml"),
        "run = \"wish_list.cli:main\"\n"
    );
}

#[test]
fn a_dotted_word_spans_folders_and_keeps_its_answer_as_typed() {
    let files = [("io/old/A.java", "package io.old;")];
    let (next, _) = capture(&files, "io.old", "org.my_co.blog");
    assert_eq!(
        next.read("org/my_co/blog/A.java"),
        "package org.my_co.blog;"
    );
    assert!(!next.exists("io"));
}

#[test]
fn names_of_html_and_of_dependencies_stay() {
    let component = "import { Button as Base, ButtonGroup } from 'ui-button'\n\
        const Button = (_: HTMLButtonElement) => <ButtonGroup><button type=\"button\"></button></ButtonGroup>";
    let files = [
        ("package.json", r#"{"dependencies": {"ui-button": "1"}}"#),
        ("a.tsx", component),
        ("a.css", "button.button {}"),
    ];
    let (next, outcome) = capture(&files, "Button", "big link");
    assert_eq!(
        next.read("a.tsx"),
        component.replace("const Button", "const BigLink")
    );
    assert_eq!(next.read("a.css"), "button.big-link {}");
    assert_eq!(next.read("package.json"), files[0].1);
    outcome.says("left as it is").says("app/a.tsx:2");
}

#[test]
fn a_guess_is_named_with_its_line() {
    let (_, outcome) = capture(&[("a.ts", "let tag\nemit('tag')\n")], "tag", "side note");
    outcome.says("check these lines:\n  app/a.ts:2\n");
}

#[test]
fn a_librarys_method_stays_and_a_doubtful_member_is_listed() {
    let text = "@router.post('/')\ndef add_post(self, post):\n    self.post = request.post\n    self.add_post(post)\n";
    let (next, outcome) = capture(&[("a.py", text)], "post", "note");
    assert_eq!(
        next.read("a.py"),
        text.replace("post", "note").replacen("note", "post", 1)
    );
    outcome
        .says("another name:\n  app/a.py:1\n")
        .says("library's; check these lines:\n  app/a.py:3\n");
}

#[test]
fn a_sentence_stays_words_and_code_inside_a_string_does_not() {
    let text = "/* Loads\n   one coupon. @param coupon */\n\
        fail('Coupon not found', `No such\n  valid coupon for ${coupon}`) // it's coupon.id\n\
        query('select id from coupon')\n\
        const a = <h1>Edit Coupon</h1>\n";
    let (next, outcome) = capture(&[("a.tsx", text)], "coupon", "gift card");
    assert_eq!(
        next.read("a.tsx"),
        "/* Loads\n   one gift card. @param giftCard */\n\
        fail('Gift card not found', `No such\n  valid gift card for ${giftCard}`) // it's giftCard.id\n\
        query('select id from giftCard')\n\
        const a = <h1>Edit Gift Card</h1>\n"
    );
    outcome.says("check these lines:\n  app/a.tsx:5\n");
}

#[test]
fn a_docstring_names_a_class_as_a_comment_does() {
    let (next, _) = capture(
        &[("a.py", "'''Makes a Tag for each tag.'''\n")],
        "tag",
        "side note",
    );
    assert_eq!(
        next.read("a.py"),
        "'''Makes a SideNote for each side note.'''\n"
    );
}

#[test]
fn two_names_stay_two_for_a_word_that_is_its_own_plural() {
    let files = [("a.py", "def read_tools(): pass\ndef read_tool(): pass\n")];
    for (answer, plural) in [("equipment", "equipment_list"), ("box", "boxes")] {
        assert_eq!(
            capture(&files, "tool", answer).0.read("a.py"),
            format!("def read_{plural}(): pass\ndef read_{answer}(): pass\n")
        );
    }
}

#[test]
fn a_long_name_is_not_taken_for_base64() {
    let text = "getWebByIdV2AndOrgIdOrNull 'src/Main/V2/Web/IndexPage'";
    let (next, _) = capture(&[("a.ts", text)], "web", "shop");
    assert_eq!(next.read("a.ts"), text.replace("Web", "Shop"));
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn base64_stays_as_it_is(head in vec(any::<u8>(), 24), tail in vec(any::<u8>(), 24)) {
        use base64::Engine;
        let encode = |bytes| base64::engine::general_purpose::STANDARD.encode(bytes);
        let key = format!("{}7Web4{}", encode(head), encode(tail));
        let (next, _) = capture(&[("a.py", &format!("web = '{key}'"))], "web", "shop");
        assert_eq!(next.read("a.py"), format!("shop = '{key}'"));
    }
}
