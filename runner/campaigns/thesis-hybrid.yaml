name: thesis-hybrid
description: "Thesis, Tables 5.3 to 5.8: the nine hybrid variants on the 20 multi-truck cases."
instances:
  - suite: pdsmtsp-20
variants: [hm, hmb, ms, hm-ll, hmb-ll, ms-ll, hm-ub, hmb-ub, ms-ub]
budget: 1000
