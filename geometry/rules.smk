rule build_solids:
    input:
        PLAN.inputs("geometry"),
    output:
        "geometry/{job}/record.json",
    log:
        "logs/geometry/{job}.log",
    shell:
        "exec {WORKER:q} geometry geometry/{wildcards.job} >{log} 2>&1"
