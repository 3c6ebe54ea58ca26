format: 1
scenario: scenario.yaml
seeds: 2
