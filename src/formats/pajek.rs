//! Pajek networks (`.net`) and projects (`.paj`), whose sections start with `*`.

use glam::Vec3;

use super::keyed::Attributes;
use super::lines::{for_each_line, lines};
use super::numbered::{self, whole};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, cell, check_size, warn_count};
use crate::graph::{GraphBuilder, colour};

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];
/// These place labels and bend lines in Pajek's own drawing.
const DRAWING_KEYS: [&str; 22] = [
    "a", "a1", "a2", "ap", "bc", "bw", "font", "fos", "h1", "h2", "k1", "k2", "la", "lc", "lp",
    "lphi", "lr", "phi", "q", "r", "s", "y_fact",
];

pub(super) fn recognises(start: &str, _extension: &str) -> bool {
    let content = lines(start).map(str::trim).filter(|line| !line.is_empty());
    content.filter(|line| !line.starts_with(['%', '#'])).take(5).any(|line| {
        let mut words = Words(line);
        words.next().is_some_and(|word| word.eq_ignore_ascii_case("*vertices"))
            && words.next().is_none_or(|count| count.starts_with(|c: char| c.is_ascii_digit()))
    })
}

pub(super) fn read(
    text: &mut Text,
    _options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut project = Project::default();
    for_each_line(text, |_, line| project.read_line(line.trim(), builder))?;
    project.finish(builder, &mut report.warnings).map_err(|cause| text.name.fault(None, cause))
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    /// Above the vertices of a network.
    #[default]
    Start,
    Vertices,
    Pairs,
    Lists,
    Matrix,
    /// A partition or a vector: a value for each vertex.
    Values,
    Skipped,
}

#[derive(Default)]
struct Project {
    section: Section,
    /// The lines or values of this section so far, and how many it declares.
    found: usize,
    declared: usize,
    is_directed: bool,
    relation: String,
    relation_names: foldhash::HashMap<String, String>,
    vertex_count: Option<usize>,
    /// In a two-mode network, the vertices of the first mode.
    first_mode: Option<usize>,
    highest_vertex: usize,
    vertex_lines: usize,
    edge_count: usize,
    positions: Vec<(u32, Vec3)>,
    attributes: Attributes,
    value_columns: Vec<(String, Vec<String>)>,
    skipped_sections: usize,
    title_lines: usize,
}

impl Project {
    fn read_line(&mut self, line: &str, builder: &mut GraphBuilder) -> Result<(), String> {
        if line.is_empty() || line.starts_with(['%', '#']) {
            return Ok(());
        } else if let Some(heading) = line.strip_prefix('*') {
            return self.start_section(heading);
        }
        let mut words = Words(line);
        match self.section {
            Section::Start => self.title_lines += 1,
            Section::Skipped => {}
            Section::Vertices => self.read_vertex(words)?,
            Section::Pairs => self.read_pair(words, builder)?,
            Section::Lists => {
                // Old files put a minus before a number.
                let index = |word: &str| numbered::index(word.trim_start_matches('-'));
                let source = index(words.next().unwrap_or_default())?;
                for word in words {
                    self.add_edge([source, index(word)?], builder)?;
                }
            }
            Section::Matrix => words.try_for_each(|word| self.read_matrix_value(word, builder))?,
            Section::Values => {
                if let Some((_, values)) = self.value_columns.last_mut() {
                    values.extend(words.map(String::from));
                    self.found = values.len();
                }
            }
        }
        Ok(())
    }

    fn start_section(&mut self, heading: &str) -> Result<(), String> {
        let mut words = Words(heading);
        let keyword = words.next().unwrap_or_default().to_lowercase();
        if keyword == "vertices" && self.section == Section::Values && self.declared == 0 {
            self.declared = whole(words.next().unwrap_or_default())?;
            return Ok(());
        }
        self.end_section()?;
        self.section = match keyword.as_str() {
            "network" if self.vertex_count.is_none() => Section::Start,
            "partition" | "vector" => {
                let name = Some(words.0.trim().trim_matches('"')).filter(|name| !name.is_empty());
                self.value_columns.push((name.unwrap_or(&keyword).into(), Vec::new()));
                Section::Values
            }
            "network" | "permutation" | "cluster" | "hierarchy" => {
                self.skipped_sections += 1;
                Section::Skipped
            }
            _ if self.section == Section::Skipped => Section::Skipped,
            "vertices" if self.vertex_count.is_none() => self.start_vertices(words)?,
            "arcs" | "edges" | "links" => self.start_edges(Section::Pairs, &keyword, words)?,
            "arcslist" | "edgeslist" => self.start_edges(Section::Lists, &keyword, words)?,
            "matrix" => self.start_edges(Section::Matrix, &keyword, words)?,
            _ => return Err(format!("the section {} does not belong here", cell::quoted(heading))),
        };
        Ok(())
    }

    fn start_vertices(&mut self, mut words: Words) -> Result<Section, String> {
        let count = whole(words.next().unwrap_or_default())?;
        check_size(count, 0)?;
        self.vertex_count = Some(count);
        let first_mode = words.next().and_then(|word| word.parse().ok());
        self.first_mode = first_mode.filter(|first_mode| (1..count).contains(first_mode));
        Ok(Section::Vertices)
    }

    fn start_edges(
        &mut self,
        section: Section,
        keyword: &str,
        mut words: Words,
    ) -> Result<Section, String> {
        let count = self.vertex_count.ok_or("the edges come before the line `*Vertices`")?;
        self.is_directed = !keyword.starts_with("edges");
        self.relation.clear();
        let first = words.next().unwrap_or_default();
        if let Some(number) = first.strip_prefix(':') {
            self.relation = words.next().unwrap_or(number).into();
            self.relation_names.insert(number.into(), self.relation.clone());
        } else if section == Section::Pairs {
            self.declared = first.parse().unwrap_or(0);
        }
        if section == Section::Matrix {
            self.is_directed = self.first_mode.is_none();
            self.declared = self.first_mode.map_or(count * count, |rows| rows * (count - rows));
        }
        Ok(section)
    }

    fn end_section(&mut self) -> Result<(), String> {
        let (found, declared) =
            (std::mem::take(&mut self.found), std::mem::take(&mut self.declared));
        let things = if self.section == Section::Pairs { "edges" } else { "values" };
        if found < declared {
            Err(numbered::too_few_message(declared, found, things))
        } else {
            Ok(())
        }
    }

    fn read_vertex(&mut self, mut words: Words) -> Result<(), String> {
        let vertex = numbered::index(words.next().unwrap_or_default())?;
        let row = vertex as usize;
        self.vertex_lines += 1;
        self.highest_vertex = self.highest_vertex.max(row + 1);
        numbered::check_declared(row, self.vertex_lines)?;
        let nodes = &mut self.attributes.nodes;
        let label = match words.0.trim_start().strip_prefix('"') {
            // Pajek lets the end of the line close a quote.
            Some(rest) if !rest.contains('"') => return nodes.set(row, "label", rest),
            _ => words.next().unwrap_or_default(),
        };
        nodes.set(row, "label", label)?;
        let mut words = words.peekable();
        let coordinates = [(); 3].map(|()| words.next_if(|word| cell::is_number(word)));
        if let [Some(x), Some(y), z] = coordinates {
            let [x, y, z] = [x, y, z.unwrap_or("0.5")].map(numbered::weight);
            self.positions.push((vertex, Vec3::new(x?, 1.0 - y?, z?)));
        }
        while let Some(key) = words.next() {
            if SHAPES.iter().any(|shape| key.eq_ignore_ascii_case(shape)) {
                nodes.set(row, "shape", key)?;
            } else if key.starts_with('[') {
                nodes.set(row, "time", key)?;
            } else if let Some((name, value)) = attribute(key, words.next()) {
                nodes.set(row, name, &value)?;
            }
        }
        Ok(())
    }

    fn read_pair(&mut self, mut words: Words, builder: &mut GraphBuilder) -> Result<(), String> {
        let mut first = words.next().unwrap_or_default();
        let relation = first.strip_suffix(':');
        if relation.is_some() {
            first = words.next().unwrap_or_default();
        }
        let ends = [numbered::index(first)?, numbered::index(words.next().unwrap_or_default())?];
        let edge = self.add_edge(ends, builder)?;
        self.found += 1;
        if let Some(number) = relation {
            let name = self.relation_names.get(number).map_or(number, String::as_str);
            self.attributes.edges.set(edge, "relation", name)?;
        }
        let mut words = words.peekable();
        if let Some(weight) =
            words.next_if(|word| !word.starts_with(|c: char| c.is_alphabetic() || c == '['))
        {
            builder.set_weight(edge, numbered::weight(weight)?);
        }
        while let Some(key) = words.next() {
            if key.starts_with('[') {
                self.attributes.edges.set(edge, "time", key)?;
            } else if let Some((name, value)) = attribute(key, words.next()) {
                self.attributes.edges.set(edge, name, &value)?;
            }
        }
        Ok(())
    }

    fn read_matrix_value(&mut self, word: &str, builder: &mut GraphBuilder) -> Result<(), String> {
        if self.found == self.declared {
            return Err(format!("the matrix holds more than {} values", self.declared));
        }
        let (weight, offset) = (numbered::weight(word)?, self.first_mode.unwrap_or(0));
        let width = self.vertex_count.unwrap_or(0) - offset;
        if weight != 0.0 {
            let ends = [self.found / width, offset + self.found % width].map(|end| end as u32);
            let edge = self.add_edge(ends, builder)?;
            builder.set_weight(edge, weight);
        }
        self.found += 1;
        Ok(())
    }

    fn add_edge(
        &mut self,
        [source, target]: [u32; 2],
        builder: &mut GraphBuilder,
    ) -> Result<usize, String> {
        let edge = builder.edge(source, target);
        self.edge_count = edge + 1;
        self.highest_vertex = self.highest_vertex.max(source.max(target) as usize + 1);
        self.attributes.push_direction(self.is_directed);
        if !self.relation.is_empty() {
            self.attributes.edges.set(edge, "relation", &self.relation)?;
        }
        check_size(0, self.edge_count).map(|()| edge)
    }

    fn finish(
        mut self,
        builder: &mut GraphBuilder,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        self.end_section()?;
        let declared = self.vertex_count.ok_or("it ends before a network's line `*Vertices`")?;
        if self.section == Section::Vertices && self.vertex_lines < declared {
            return Err(numbered::too_few_message(declared, self.vertex_lines, "vertices"));
        }
        let count = declared.max(self.highest_vertex);
        numbered::check_declared(count, self.vertex_lines + 2 * self.edge_count)?;
        numbered::add_nodes(builder, "", 1, count);
        let nodes = &mut self.attributes.nodes;
        if let Some(first_mode) = self.first_mode {
            let mode = |row| if row < first_mode { "1" } else { "2" };
            (0..count).try_for_each(|row| nodes.set(row, "mode", mode(row)))?;
        }
        let mut names = foldhash::HashSet::default();
        for (name, values) in &self.value_columns {
            if values.len() == declared && names.insert(name) {
                let name = format!("{name}{}", if nodes.has(name) { "_attribute" } else { "" });
                values
                    .iter()
                    .enumerate()
                    .try_for_each(|(row, text)| nodes.set(row, &name, text))?;
            } else {
                self.skipped_sections += 1;
            }
        }
        // Programs that have no layout write the same position for every vertex.
        let varies = |part: fn(Vec3) -> Vec3| {
            self.positions.windows(2).any(|pair| part(pair[0].1) != part(pair[1].1))
        };
        if varies(|position| position) {
            let depth = f32::from(varies(|position| position * Vec3::Z));
            for &(vertex, position) in &self.positions {
                builder.set_position(vertex, position.with_z(depth * position.z));
            }
        }
        warn_count(warnings, count - declared, "node", "lay beyond the declared vertices");
        warn_count(warnings, self.title_lines, "line", "above the vertices went unread");
        warn_count(
            warnings,
            self.skipped_sections,
            "part",
            "of the project beside its first network went unread",
        );
        self.attributes.finish(builder, warnings);
        Ok(())
    }
}

/// The column and the value that a parameter stands for. NetworkX writes its attributes as these.
fn attribute<'a>(key: &'a str, value: Option<&str>) -> Option<(&'a str, String)> {
    if DRAWING_KEYS.contains(&key) {
        return None;
    }
    let value = value?;
    let name = match key {
        "ic" | "c" => {
            return Some(("color", colour::parse(value).map_or(value.into(), colour::hex)));
        }
        "x_fact" | "s_size" => "size",
        "l" => "label",
        "w" => "width",
        "p" => "pattern",
        other => other,
    };
    Some((name, value.into()))
}

/// Splits at blanks, but not between quotes, which it drops.
struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let text = Some(self.0.trim_ascii_start()).filter(|text| !text.is_empty())?;
        let bare = || {
            text.split_at(
                text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len()),
            )
        };
        let quoted = text.strip_prefix('"').and_then(|inner| {
            // Only a quote before a blank or the end of the line closes the label.
            let is_closing =
                |&at: &usize| inner.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
            let closing = memchr::memchr_iter(b'"', inner.as_bytes()).find(is_closing)?;
            Some((&inner[..closing], &inner[closing + 1..]))
        });
        let word;
        (word, self.0) = quoted.unwrap_or_else(bare);
        Some(word)
    }
}
