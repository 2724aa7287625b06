name: thesis-two-step-small
description: "Thesis, Tables 4.2 to 4.4: two-step against Murray and Chu's methods on their 720 cases."
instances:
  - suite: murray-chu-720
variants:
  - {name: ip-ip, solver: murray-chu, params: {tour: exact, schedule: exact}}
  - {name: ip-lpt, solver: murray-chu, params: {tour: exact, schedule: lpt}}
  - {name: savings-ip, solver: murray-chu, params: {tour: savings, schedule: exact}}
  - {name: savings-lpt, solver: murray-chu, params: {tour: savings, schedule: lpt}}
  - branch-and-cut
  - two-step
  - two-step-ms
budget: 3  # That of two-step-ms. The others end by themselves, and Table 4.2 counts the runs that did not.
