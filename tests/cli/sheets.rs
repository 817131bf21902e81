//! No decision is lost, in whatever form or place a reviewer has saved it.

use std::fs;

use crate::sandbox::{OBO, Sandbox, project, saved, sheet, term, word};

/// The pairs 1/2, 3/4 and so on, each with one label.
fn twins(pairs: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", (1..=2 * pairs).map(|id| term(id, &word(id.div_ceil(2)), "")).collect::<String>());
    sandbox
}

/// Each has a sheet of notes, one that accepts 1/2 below a title, and one that rejects 3/4 above its header.
fn workbook(ending: &str) -> Vec<u8> {
    fs::read(project(&format!("tests/cli/workbooks/review.{ending}"))).unwrap()
}

#[test]
fn rows_that_were_sorted_above_the_header_count_and_are_kept() {
    for (pairs, above) in [(3, 2), (1100, 1100)] {
        let sandbox = twins(pairs);
        sandbox.ok("audit t.obo --out-dir out --limit 0 --select same-label");
        let mut table = sandbox.table("out/findings.csv");
        for (row, column, text) in [(1, 14, "reject"), (1, 15, "two\nlines"), (2, 15, "checked")] {
            table[row][column] = text.into();
        }
        table[..=above].rotate_left(1);
        sandbox.write("out/findings.csv", saved(&table, b';'));
        for _ in 0..2 {
            assert_eq!(sandbox.json("audit t.obo --out-dir out --limit 0")["summary"]["hidden_by_decisions"], 1);
        }
        assert!(sandbox.read("out/findings.csv").contains("checked"));
        assert_eq!(sandbox.read("out/reviewed/0001-findings.csv"), saved(&table, b';'));

        table[1][14] = "rejct".into();
        sandbox.write("d.csv", saved(&table, b','));
        sandbox.fails("audit t.obo --decisions d.csv", &["d.csv: row 2:", "rejct"]);
    }
}

#[test]
fn a_title_is_no_row_whatever_it_holds() {
    let sandbox = twins(1);
    for title in ["Review, Monday, by Ann", "\"Unclosed, quote", "See: https://example.org/a,,", "sep=,"] {
        sandbox.write("d.csv", format!("{title}\n{}", sheet(&[(1, 2, "reject")])));
        assert_eq!(sandbox.json("audit t.obo --decisions d.csv")["summary"]["hidden_by_decisions"], 1, "{title}");
    }
}

#[test]
fn a_file_that_is_not_understood_in_full_is_never_replaced() {
    let sandbox = twins(2);
    sandbox.ok("audit t.obo -o fresh.csv");
    let mut table = sandbox.table("fresh.csv");
    table[1][15] = "ask Ann".into();
    let commented = saved(&table[1..], b',');
    table[1][14] = "accept".into();
    for text in [commented, saved(&table[1..], b','), saved(&table[..1], b',') + &saved(&table[1..], b'\t')] {
        sandbox.write("out/findings.csv", &text);
        sandbox.fails("audit t.obo -o out/findings.csv", &["holds a review"]);
        let is_kept = match sandbox.run("audit t.obo --out-dir out").status {
            2 => sandbox.read("out/findings.csv") == text,
            _ => sandbox.read("out/reviewed/0001-findings.csv") == text,
        };
        assert!(is_kept, "{text}");
    }
    let noted = sandbox.read("fresh.csv") + "\nGo on here on Monday\n";
    sandbox.write("second/findings.csv", &noted);
    sandbox.ok("audit t.obo --out-dir second");
    assert_eq!(sandbox.read("second/reviewed/0001-findings.csv"), noted);
}

#[test]
fn a_report_that_nobody_has_written_in_is_replaced() {
    let sandbox = Sandbox::new();
    for ending in ["csv", "json", "html", "md", "sarif", "tsv", "txt"] {
        (0..2).for_each(|_| _ = sandbox.ok(&format!("audit plant --verbose -o report.{ending}")));
    }
}

#[test]
fn a_decision_outside_its_column_is_announced() {
    let sandbox = twins(2);
    sandbox.write("d.csv", format!("class_a,class_b,decision,Ann\n{OBO}T_1,{OBO}T_2,,reject\n"));
    assert!(sandbox.run("audit t.obo --decisions d.csv").err.contains("row 2: \"reject\" does not stand under"));
    sandbox.write("d.csv", format!("class_a,class_b,decision (A),decision (B)\n{OBO}T_1,{OBO}T_2,accept,reject\n"));
    sandbox.fails("audit t.obo --decisions d.csv", &["row 2: two columns"]);
}

#[test]
fn joined_files_are_each_read_by_their_own_header() {
    let sandbox = twins(2);
    sandbox
        .write("d.csv", sheet(&[(1, 2, "reject")]) + &format!("decision,class_b,class_a\nreject,{OBO}T_3,{OBO}T_4\n"));
    assert_eq!(sandbox.json("audit t.obo --decisions d.csv")["summary"]["hidden_by_decisions"], 2);
}

#[test]
fn every_sheet_of_a_workbook_is_read_wherever_it_lies() {
    for ending in ["xlsx", "xls", "ods"] {
        let places = [
            (format!("d.{ending}"), format!("--decisions d.{ending}")),
            ("misnamed.csv".into(), "--decisions misnamed.csv".into()),
            (format!("in/d.{}", ending.to_uppercase()), "--decisions in".into()),
            (format!("out/findings.{ending}"), "--out-dir out".into()),
            (format!("out/reviewed/d.{ending}"), "--out-dir out".into()),
        ];
        for (file, option) in places {
            let sandbox = twins(3);
            sandbox.write(&file, workbook(ending));
            let report = sandbox.json(&format!("audit t.obo {option}"));
            let pending = &report["pending"][0];
            assert!(pending["keep"] == format!("{OBO}T_2") && pending["comment"] == "même chose", "{file}");
            assert!(pending["row"] == 4 && pending["decided_in"] == format!("{file} (Pairs)"), "{pending}");
            assert_eq!(report["findings"].as_array().unwrap().len(), 1, "{file}");
        }
        let (sandbox, whole) = (twins(1), workbook(ending));
        sandbox.write("cut.bin", &whole[..whole.len() / 3]);
        sandbox.fails("audit t.obo --decisions cut.bin", &["cut.bin", "workbook cannot be read"]);
    }
}

#[test]
fn unicode_text_is_read_and_any_other_file_of_a_folder_is_named() {
    let sandbox = twins(2);
    sandbox.ok("audit t.obo --out-dir out");
    let text = format!("\u{FEFF}{}", sheet(&[(1, 2, "reject")]).replace(',', "\t").replace('\n', "\r\n"));
    sandbox.write("out/findings.txt", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    for name in ["notes.txt", "review.numbers", "old/d.csv", "~$findings.xlsx"] {
        sandbox.write(&format!("out/{name}"), "later");
    }
    let ran = sandbox.run("audit t.obo --decisions out");
    assert!(ran.out.contains("1 finding hidden") && ran.err.lines().count() == 3, "{ran:?}");
    assert!(["notes.txt", "review.numbers", "old"].iter().all(|name| ran.err.contains(name)), "{ran:?}");

    sandbox.write("out/ann.csv", sheet(&[(3, 4, "reject")]));
    let ran = sandbox.run("audit t.obo --out-dir out");
    assert!(ran.out.contains("1 finding hidden") && ran.err.contains("ann.csv: its decisions are not read"), "{ran:?}");
}
