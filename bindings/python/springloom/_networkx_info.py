"""What NetworkX asks of each backend while it is imported, so this imports nothing."""


def describe() -> dict[str, object]:
    differences = (
        "From 100 on, `max_iter` runs until the layout rests. `jitter_tolerance` is not used,\n"
        "`distributed_action` is not supported, and `dim` is 2 or 3."
    )
    return {
        "backend_name": "springloom",
        "project": "springloom",
        "package": "springloom",
        "short_summary": "Multilevel Barnes-Hut layout, on a GPU or with SIMD on the CPU.",
        "functions": {"forceatlas2_layout": {"additional_docs": differences}},
    }
