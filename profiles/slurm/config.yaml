# Needs the `slurm` extra. The rules state their own memory, run time and groups; tables and figures stay local.
# Name your partition and account with: --default-resources slurm_partition=NAME slurm_account=NAME
executor: slurm
jobs: 256
local-cores: 2
rerun-incomplete: true
scheduler: greedy
# A shared file system can take a while to show a file that another node wrote.
latency-wait: 60
