# Each silo repeats the cluster's gauges, so the rules take them from the silos that are ready.
groups:
  - name: satcluster
    rules:
      - alert: SatClusterSiloDown
        expr: up{job="satcluster"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer; its jobs go on elsewhere."

      - alert: SatClusterSiloNotReady
        expr: satcluster_silo_ready == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is out of its cluster, or the store is full or away; its /healthz says which."

      - alert: SatClusterDown
        expr: absent(satcluster_silo_ready == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No silo is ready, so no job starts or ends. Look at the database and its disk first.

      - alert: SatClusterQueueStuck
        expr: >-
          max(satcluster_jobs_queued and satcluster_silo_ready == 1) > 0
          and sum(rate(satcluster_search_ticks_total[5m])) == 0
          and sum(rate(satcluster_jobs_ended_total[5m])) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} jobs wait, and no worker gets on."

      - alert: SatClusterQueueOld
        expr: max(satcluster_jobs_queue_age_seconds and satcluster_silo_ready == 1) > 24 * 3600
        for: 15m
        labels: {severity: info}
        annotations:
          summary: "The oldest queued job was submitted {{ $value | humanizeDuration }} ago."

      - alert: SatClusterJobsFail
        expr: >-
          sum(increase(satcluster_jobs_ended_total{status="error"}[15m]))
          / sum(increase(satcluster_jobs_ended_total[15m])) > 0.1
          and sum(increase(satcluster_jobs_ended_total{status="error"}[15m])) >= 5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of the jobs end as errors."

      - alert: SatClusterSilosLost
        expr: sum(increase(satcluster_silos_lost_total[30m])) >= 3
        labels: {severity: warning}
        annotations:
          summary: Silos keep dying with jobs on them. A job may be killing them.

      - alert: SatClusterWorkersStall
        expr: increase(satcluster_workers_stalled_total[30m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "A worker on {{ $labels.instance }} was given up as stuck. Look at its disk and its swap."

      - alert: SatClusterMemoryOverrun
        expr: dotnet_process_memory_working_set_bytes > 1.15 * satcluster_memory_offered_bytes + 2^29
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} holds {{ $value | humanize1024 }}B, well over what it offers to jobs."
