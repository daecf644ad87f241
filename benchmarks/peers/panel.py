"""y = level[firm] + b x by the within transformation, with errors clustered by firm. It prints the log likelihood."""
import sys

import pandas as pd
from statsmodels.regression.linear_model import OLS

data = pd.read_csv(sys.argv[1])
within = data[["x", "y"]] - data.groupby("firm")[["x", "y"]].transform("mean")
fit = OLS(within["y"], within[["x"]]).fit(cov_type="cluster", cov_kwds={"groups": pd.factorize(data["firm"])[0]})
print(fit.llf)
