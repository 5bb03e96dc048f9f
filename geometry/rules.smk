rule build_solids:
    input:
        PLAN.inputs("geometry"),
    output:
        "geometry/{job}/record.json",
    log:
        "logs/geometry/{job}.log",
    shell:
        "{PYTHON:q} -m tubecfd.geometry geometry/{wildcards.job} >{log} 2>&1"
