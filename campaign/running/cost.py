"""What a job is expected to take. Times are for one core, and good to a factor of about three."""

from ...storage.jobs import Job

SECONDS_PER_CELL_AND_ITERATION = 4e-6
SECONDS_PER_CELL_TO_MESH_OR_MEASURE = 2e-5


def cells(job: Job) -> int:
    """Of the largest mesh that the job builds on."""
    own = getattr(job, "cell_count", None)
    return own if own is not None else max(map(cells, job.needs()), default=0)


def seconds(job: Job) -> float:
    if job.iterations:
        return 2 + cells(job) * job.iterations * SECONDS_PER_CELL_AND_ITERATION
    start = 3 if job.stage == "pictures" else 0.5
    return start + cells(job) * SECONDS_PER_CELL_TO_MESH_OR_MEASURE
