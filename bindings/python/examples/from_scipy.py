"""A message in state 0 is sent again, delivered (state 1) or lost (state 2)."""

from scipy.sparse import csr_array

import chainbounds as cb

lower = csr_array([[0.1, 0.6, 0.01], [0, 1, 0], [0, 0, 1]])
upper = csr_array([[0.3, 0.9, 0.02], [0, 1, 0], [0, 0, 1]])
model = cb.Model(lower, upper, labels={"lost": [2]})

print(f"""lost: {cb.check(model, 'P=? [ F "lost" ]').bounds:.4}""")
