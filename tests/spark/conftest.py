"""A Spark master and two workers on loopback, which end with the tests."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import SparkSession

LOOPBACK = "127.0.0.1"


def free_port():
    with socket.create_server((LOOPBACK, 0)) as server:
        return server.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.home = Path(pyspark.__file__).parent
        self.url = f"spark://{LOOPBACK}:{(port := free_port())}"
        self.start("master.Master", "--port", str(port))
        self.workers = [
            self.start("worker.Worker", "-c", "1", "-m", "2g", "-d", folder / name, self.url)
            for name in ("first", "second")
        ]

    def start(self, role, *arguments):
        command = [self.home / "bin/spark-class", f"org.apache.spark.deploy.{role}"]
        command += ["--host", LOOPBACK, "--webui-port", "0", *arguments]
        with open(self.folder / f"{len(self.processes)}.log", "w") as log:
            self.processes.append(
                subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True)
            )
        return self.processes[-1]

    @staticmethod
    def kill(process):
        """With its executors."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def executors(spark):
    return spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() - 1


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    os.environ |= {
        "SPARK_HOME": str(Path(pyspark.__file__).parent),
        "SPARK_LOCAL_IP": LOOPBACK,
        "SPARK_LOCAL_DIRS": str(folder),
        "PYSPARK_PYTHON": sys.executable,
        # The optimising compiler would take longer than these queries.
        "JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    }
    started = Cluster(folder)
    yield started
    for process in started.processes:
        started.kill(process)


@pytest.fixture(scope="session")
def connect_port():
    return free_port()


@pytest.fixture(scope="session")
def spark(cluster, connect_port):
    settings = {
        "spark.driver.host": LOOPBACK,
        "spark.executor.memory": "2g",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.sql.shuffle.partitions": 4,
        "spark.sql.warehouse.dir": str(cluster.folder / "warehouse"),
        "spark.shuffle.io.maxRetries": 0,
        "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "spark.connect.grpc.binding.address": LOOPBACK,
        "spark.connect.grpc.binding.port": connect_port,
    }
    session = SparkSession.builder.master(cluster.url).config(map=settings).getOrCreate()
    session.sparkContext.setLogLevel("ERROR")
    deadline = time.monotonic() + 180
    while executors(session) < 2:
        assert time.monotonic() < deadline, f"the workers did not start: see {cluster.folder}"
        time.sleep(0.2)
    yield session
    session.stop()
