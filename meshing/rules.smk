rule make_mesh:
    input:
        PLAN.inputs("meshes"),
    output:
        "meshes/{job}/record.json",
    log:
        "logs/meshes/{job}.log",
    resources:
        mem_mb=PLAN.megabytes("meshes"),
        runtime=PLAN.minutes("meshes"),
    shell:
        "exec {WORKER:q} meshing meshes/{wildcards.job} >{log} 2>&1"
