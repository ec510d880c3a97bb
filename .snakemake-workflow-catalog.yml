# What the Snakemake workflow catalog shows as this workflow's usage.
usage:
  mandatory-flags:
    desc: >-
      Install the package torusqmc from this repository into Snakemake's environment first. The logger is
      optional, and keeps the terminal quiet.
    flags: --logger torusqmc
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
