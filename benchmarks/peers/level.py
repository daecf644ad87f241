"""A local level by statsmodels' default fit. It prints the best processor seconds and the log likelihood."""
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pandas as pd  # noqa: E402
from statsmodels.tsa.statespace.structural import UnobservedComponents  # noqa: E402

y = pd.read_csv(sys.argv[1])["y"].to_numpy()
seconds = []
for _ in range(int(sys.argv[2])):
    start = time.process_time()
    # Its default leaves the first row out of the likelihood, and Ham counts it.
    fit = UnobservedComponents(y, "local level", loglikelihood_burn=0).fit(disp=False)
    seconds.append(time.process_time() - start)
print(min(seconds))
print(fit.llf)
