rule make_mesh:
    input:
        PLAN.inputs("meshes"),
    output:
        "meshes/{job}/record.json",
    log:
        "logs/meshes/{job}.log",
    shell:
        "{PYTHON:q} -m tubecfd.meshing meshes/{wildcards.job} >{log} 2>&1"
