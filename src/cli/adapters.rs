//! `springloom adapters`.

use serde::Serialize;
use springloom::{Adapter, AdapterCheck, Engine, Hardware};

use super::console::Console;

const NO_ADAPTER: &str = "no Vulkan, Metal or DirectX 12 adapter";

#[derive(Debug, clap::Args)]
pub(super) struct AdaptersArgs {
    /// Compare each adapter with the CPU for agreement and speed, and print a table to send in
    #[arg(long)]
    check: bool,
}

#[derive(Serialize)]
struct Summary {
    adapters: Vec<Adapter>,
    cpu: String,
    auto: &'static str,
}

pub(super) fn run(arguments: &AdaptersArgs, console: Console) -> anyhow::Result<()> {
    if arguments.check { check(console) } else { list(console) }
}

fn list(console: Console) -> anyhow::Result<()> {
    let adapters = pollster::block_on(Hardware::adapters());
    let auto = if adapters.iter().any(Adapter::is_hardware) { "gpu" } else { "cpu" };
    let summary = Summary { adapters, cpu: Engine::cpu().adapter_name(), auto };
    if console.json {
        return console.print_json(&summary);
    }
    for adapter in &summary.adapters {
        let Adapter {
            number, name, api, kind, driver, max_nodes_2d, max_nodes_3d, max_edges, ..
        } = adapter;
        console.print(format_args!(
            "{number}: {name}\n   {kind}, {api}, {driver}\n   timestamp queries: {}\n   \
             largest buffer: {} MiB, of which a shader can bind {} MiB\n   \
             memory permitting: {max_nodes_2d} nodes ({max_nodes_3d} in 3D) and {max_edges} edges",
            if adapter.timestamps { "yes" } else { "no" },
            adapter.max_buffer_bytes >> 20,
            adapter.max_binding_bytes >> 20,
        ))?;
    }
    if summary.adapters.is_empty() {
        console.print(NO_ADAPTER)?;
    }
    Ok(console.print(format_args!("CPU: {}\nauto picks: {}", summary.cpu, summary.auto))?)
}

#[derive(Serialize)]
struct Report {
    version: &'static str,
    system: String,
    cpu: String,
    adapters: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    adapter: Adapter,
    agrees: bool,
    fault: Option<String>,
    difference: Option<f64>,
    force_error: Option<f64>,
    cpu_force_error: f64,
    tick_ms: Option<f64>,
    cpu_tick_ms: f64,
    dispatches_per_tick: Option<f64>,
    submissions_per_tick: Option<f64>,
}

fn check(console: Console) -> anyhow::Result<()> {
    console.note("checking: this takes a few seconds for each adapter");
    let report = Report {
        version: env!("CARGO_PKG_VERSION"),
        system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        cpu: Engine::cpu().adapter_name(),
        adapters: Hardware::check_adapters()?.into_iter().map(Row::from).collect(),
    };
    match report.adapters.is_empty() {
        _ if console.json => console.print_json(&report)?,
        true => console.print(NO_ADAPTER)?,
        false => console.print(report.table())?,
    }
    let fault =
        |row: &Row| Some(format!("adapter {}: {}", row.adapter.number, row.fault.as_ref()?));
    let faults = Vec::from_iter(report.adapters.iter().filter_map(fault));
    anyhow::ensure!(faults.is_empty(), "{}", faults.join("; "));
    Ok(())
}

impl From<AdapterCheck> for Row {
    fn from(check: AdapterCheck) -> Self {
        let AdapterCheck { adapter, fault, difference, benchmark, on_cpu, .. } = check;
        let work = benchmark.as_ref().and_then(|timed| timed.gpu_work);
        Self {
            adapter,
            agrees: fault.is_none(),
            fault,
            difference,
            force_error: benchmark.as_ref().map(|timed| timed.force_error),
            cpu_force_error: on_cpu.force_error,
            tick_ms: benchmark.map(|timed| timed.tick_ms),
            cpu_tick_ms: on_cpu.tick_ms,
            dispatches_per_tick: work.map(|work| work.dispatches_per_tick),
            submissions_per_tick: work.map(|work| work.submissions_per_tick),
        }
    }
}

impl Report {
    /// Markdown, so that it can be pasted into a report.
    fn table(&self) -> String {
        let Self { version, system, cpu, adapters } = self;
        let head = format!(
            "springloom {version} on {system}; CPU: {cpu}\n\n\
             | Adapter | Driver | Agrees | Difference | Force error | CPU's | Tick | CPU's | Speed against CPU |\n\
             |---|---|---|---|---|---|---|---|---|"
        );
        adapters.iter().fold(head, |table, row| format!("{table}\n| {} |", row.cells().join(" | ")))
    }
}

impl Row {
    fn cells(&self) -> [String; 9] {
        let Adapter { number, name, api, kind, driver, .. } = &self.adapter;
        [
            Some(format!("{number}: {name}")),
            Some(format!("{kind}, {api}, {driver}")),
            Some(if self.agrees { "yes" } else { "**no**" }.to_owned()),
            self.difference.map(|difference| format!("{difference:.1e}")),
            self.force_error.map(|error| format!("{error:.4}")),
            Some(format!("{:.4}", self.cpu_force_error)),
            self.tick_ms.map(|ms| format!("{ms:.3} ms")),
            Some(format!("{:.3} ms", self.cpu_tick_ms)),
            self.tick_ms.map(|ms| format!("{:.2}×", self.cpu_tick_ms / ms)),
        ]
        .map(Option::unwrap_or_default)
    }
}
