# Chapter 4, section 5.3. Both bases come from POD of the same runs, where the paper's are greedy.
model: { use: thermal-block, blocks: [3, 3], cells: 10, probes: { probe: [0.3333333333, 0.5] } }
time: steady
parameters:
  train:
    latinHypercube:
      count: 100
      ranges:
        &ranges { k1: &k [0.1, 10], k2: *k, k3: *k, k4: *k, k5: *k, k6: *k, k7: *k, k8: *k, k9: *k }
  test: { latinHypercube: { count: 100, ranges: *ranges } }
basis: { use: pod, modes: 11, innerProduct: h1-0 }
roms:
  dual-10:
    projection: tensor-galerkin
    estimator:
      {
        use: romes,
        regressor: relevance-vectors,
        outputs: { probe: { use: dual-weighted, modes: 10 } },
      }
  dual-20:
    projection: tensor-galerkin
    estimator:
      {
        use: romes,
        regressor: relevance-vectors,
        outputs: { probe: { use: dual-weighted, modes: 20 } },
      }
  dual-40:
    projection: tensor-galerkin
    estimator:
      {
        use: romes,
        regressor: relevance-vectors,
        outputs: { probe: { use: dual-weighted, modes: 40 } },
      }
