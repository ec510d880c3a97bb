# The data behind `torusqmc.optimal_points`: `catalog` writes it, and `ship` copies it into the package.
import shutil

from torusqmc.files import atomic_path

CATALOG_ENTRY = "results/catalog/n{n}.json"


def config_name():
    """Say which config is running, with no path of the machine in it."""
    given = workflow.config_settings
    name = " ".join(f"config/{Path(path).name}" for path in given.configfiles) or "config/config.yaml"
    return name + (f", with {', '.join(given.config)} overridden" if given.config else "")


def either(proved, best_known):
    """An input function for a size's file. One verified γ vouches for the floor and the search."""
    return lambda wildcards: expand(
        best_known if wildcards.n in BEST_KNOWN_SIZES else proved, n=wildcards.n, gamma=GAMMAS[-1]
    )


rule export:
    input:
        **code("export_size"),
        certificate=either(CERTIFICATE, BEST_KNOWN),
        verdict=either(VERDICT, BEST_KNOWN_VERDICT),
        classes=either(SHORTLIST, GOOD_CLASSES),
    output:
        CATALOG_ENTRY,
    log:
        "results/logs/export/n{n}.log",
    localrule: True
    params:
        config=config_name(),
    shell:
        command(
            "--certificate {input.certificate:q} --verdict {input.verdict:q} --classes {input.classes:q}"
            " --config {params.config:q} --results results --output {output:q}"
        )


rule catalog:
    input:
        expand(CATALOG_ENTRY, n=SIZES + BEST_KNOWN_SIZES),
    localrule: True


rule ship:
    input:
        rules.catalog.input,
    localrule: True
    run:
        for entry in input:
            with atomic_path(PACKAGE / "data" / Path(entry).name) as temporary:
                shutil.copyfile(entry, temporary)
