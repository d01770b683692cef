version: 1
trial:
  unit: months
evidence:
  - name: four-years
    opinion: survival
    at: 48
    pool: linear
    experts:
      - name: E1
        quantiles: {0.005: 0.43, 0.995: 0.78}
        mode: 0.59
        fit: best
      - name: E2
        quantiles: {0.005: 0.48, 0.995: 0.72}
        mode: 0.66
        fit: best
      - name: E3
        quantiles: {0.005: 0.11, 0.995: 0.86}
        mode: 0.46
        fit: best
      - name: E4
        quantiles: {0.005: 0.19, 0.995: 0.72}
        mode: 0.49
        fit: best
      - name: E5
        quantiles: {0.005: 0.18, 0.995: 0.80}
        mode: 0.45
        fit: best
      - name: E6
        quantiles: {0.005: 0.18, 0.995: 0.87}
        mode: 0.55
        fit: best
      - name: E7
        quantiles: {0.005: 0.28, 0.995: 0.78}
        mode: 0.58
        fit: best
