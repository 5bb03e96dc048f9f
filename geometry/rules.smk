rule build_solids:
    input:
        PLAN.inputs("geometry"),
    output:
        "geometry/{job}/record.json",
    log:
        "logs/geometry/{job}.log",
    resources:
        mem_mb=PLAN.megabytes("geometry"),
        runtime=PLAN.minutes("geometry"),
    shell:
        "exec {WORKER:q} geometry geometry/{wildcards.job} >{log} 2>&1"
