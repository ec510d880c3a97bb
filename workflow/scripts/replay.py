"""Replay one shard with the checker's own search, and leave a receipt."""

from pathlib import Path

from torusqmc import checker
from torusqmc.files import write_document
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.receipts import checking

checker.load_replay()  # with the imports, so that all the jobs of this rule share the compiled code


def replay(plan: Path, shard: Path, output: Path) -> None:
    with checking():
        replayed = checker.replay_shard(RESULTS, plan, shard)
    write_document(output, "replay", {"shard": replayed})
    print(f"replayed {shard}")


if __name__ == "__main__":
    run(replay)
