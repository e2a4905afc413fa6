use super::read::{Column, Table};
use crate::input::{Dimension, decode, mutation};

const CLEAN: &str = "x (mm),p [bar]\n-0.5,1250.5\n0.25,\n1,3e-2\n";

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let saved = [
        CLEAN,
        "x (mm);p [bar]\n-0,5;1250,5\n0,25;\n1;3E-02\n",
        "sep=;\nShot 12, at 300 K;;\n;;\nx (mm);p [bar];\n-0,5;1.250,5;\n;;\n0,25;#N/A;\n1;0,03;\n;;\n",
        "\"x (mm)\",\"p [bar]\"\n\"-0,5\",\"1250,5\"\n\"0,25\",\"\"\n\"1\",\"0,03\"\n",
        "x (mm), p [bar]\n-0.5, \"1250.5\"\n\n0.25, NA\n1, .03",
        "x (mm),p [bar]\n−0.5,\"1,250.5\"\n0.25\n1,0.03\n",
        "\tx (mm)\tp [bar]\n\t-0,5\t1\u{a0}250,5\n\t0,25\t\n\t1\t0,03\n",
        "Run 12 at 300 K\n# x (mm)  p [bar]\n  -0.5   1250.5\n# 7 8\n  0.25  nan\n  1  3.0D-02\n",
        "x (mm) p [bar]\n-0,5 1250,5\n0,25 -\n1 0,03\n",
        "x;p\n－０,５ mm;1250,5 bar\n0,25mm;\n1 mm;0,03 bar\n",
        "x,p\nmm,bar\n-0.5,1250.5\n0.25,\n1,0.03\n",
    ];
    for text in saved {
        let table = Table::parse(text).unwrap_or_else(|error| panic!("{error} in {text}"));
        let [x, p] = &table.columns[..] else { panic!("{table:?}") };
        assert_eq!(x.si(Dimension::Length), [Some(-5e-4), Some(2.5e-4), Some(1e-3)], "{text}");
        assert_eq!(p.si(Dimension::Pressure), [Some(1.2505e8), None, Some(3e3)], "{text}");
        assert!(table.notes.is_empty(), "{text}");
    }
}

#[test]
fn what_is_left_out_is_said() {
    let table = Table::parse("A,1,2\nB,3,4\nMeasured by the class\n").unwrap();
    assert_eq!(table.columns[0], Column { name: "column 2".to_owned(), values: vec![Some(1.0), Some(3.0)] });
    assert!(table.notes[0].contains("Column 1") && table.notes[1].contains("line 3"));
}

#[test]
fn an_ambiguous_table_is_refused_with_its_cause() {
    let ambiguous = [
        ("x;p\n1;1,250\n2;2,500\n", "\"1,250\" in line 2 may have a decimal comma"),
        ("x;p\n0.5;1\n\n0,75;2\n", "\"0,75\" in line 4 has a decimal comma"),
        ("x,p\n0,5,1,25\n0,75,2,5\n", "the header has 2 names, but the rows have 4 values"),
        ("x,p\n1,2\n3,4,5\n6,7\n", "line 3 has 3 values"),
        ("1 2 3\n4 5\n6 7 8\n", "line 2 has 2 values"),
        ("x,p\n1,2O\n3,4\n5,6\n", "line 2: \"2O\" is not a number"),
        ("x,p\n#DIV/0!,2\n3,4\n5,6\n", "line 2: \"#DIV/0!\" is not a number"),
        ("x,p\n1 mm,2\n3 cm,4\n", "lines 2 and 3 give \"x\" in different units"),
        ("x\n1\n2\n", "no row with two numbers"),
    ];
    for (text, expected) in ambiguous {
        let message = Table::parse(text).unwrap_err().0;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_damaged_table_is_read_or_refused() {
    for sample in [CLEAN, "Title\n\nx;\"T (°C)\"\n0,5;1\n1,5;2\n", "# x y\n1 2\n3 4\n"] {
        mutation::fuzz(sample.as_bytes(), 1000, |bytes| {
            let table = decode(bytes).and_then(|text| Table::parse(&text.content));
            let mut values =
                table.iter().flat_map(|table| &table.columns).flat_map(|column| column.values.iter().flatten());
            assert!(values.all(|value| value.is_finite()));
            table.is_ok()
        });
    }
}
