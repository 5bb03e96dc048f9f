"""`python -m tubecfd.post FOLDER`: measure or draw the case that a job folder describes."""

import sys
from pathlib import Path

from ..storage.jobs import perform_stored
from .jobs import (
    BundleCase,
    BundlePictures,
    MarchedCase,
    PeriodicCase,
    RatingBatch,
    ShapedBundleCase,
    TubeCase,
    TubePictures,
)

perform_stored(
    Path(sys.argv[1]),
    __package__,
    {
        PeriodicCase: ".periodic",
        TubeCase: ".tube",
        MarchedCase: ".marched",
        BundleCase: ".bundle",
        ShapedBundleCase: ".shaped_bundle",
        BundlePictures: ".bundle_pictures",
        RatingBatch: ".rating",
        TubePictures: ".tube_pictures",
    },
)
