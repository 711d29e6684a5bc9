//! Graphviz and NetworkX read the DOT and GML that `layout` writes.

use std::process::Command;

use crate::support::Scratch;

fn laid_out() -> Scratch {
    let scratch = Scratch::new();
    let edges = "source,target,weight,type,key,my size\n\"a \"\"b\"\"\",é\\,2,Directed,k,1e5\n\
                 \"a \"\"b\"\"\",é\\,3,Directed,k,2\nnode,node,1,Directed,k,3\nnode,é\\,1,Directed,k,4\n";
    scratch.write("edges.csv", edges);
    scratch.run("layout edges.csv --backend cpu -o out.dot -o out.gml");
    scratch
}

fn tool(scratch: &Scratch, package: &str, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(scratch.path("")).output();
    let output = output.unwrap_or_else(|error| panic!("install the package {package}: {error}"));
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && stderr.is_empty(), "{program} of {package}: {stderr}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn graphviz_counts_and_draws_the_dot() {
    let scratch = laid_out();
    let counts = tool(&scratch, "graphviz", "gc", &["out.dot"]);
    assert_eq!(counts.split_whitespace().take(2).collect::<Vec<_>>(), ["3", "4"]);
    let picture = tool(&scratch, "graphviz", "neato", &["-n", "-Tsvg", "out.dot"]);
    assert!(picture.contains(">a &quot;b&quot;</text>") && picture.contains(">é\\</text>"));
}

#[test]
fn networkx_reads_the_gml() {
    let script = "import networkx; g = networkx.read_gml('out.gml'); \
                  print(type(g).__name__, ascii(list(g)), g.size('weight'), g.size('my_size'))";
    let seen = tool(&laid_out(), "python3-networkx", "/usr/bin/python3", &["-c", script]);
    assert_eq!(seen.trim(), r#"MultiDiGraph ['a "b"', '\xe9\\', 'node'] 7.0 100009.0"#);
}
