# Scrapes the silos of one cluster. See docs/telemetry.md.
#
#   prometheus --config.file=deploy/monitoring/prometheus.yml
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The rules know the silos by this name.
  - job_name: satcluster
    static_configs:
      # Every silo, and not a balancer before them. These are the silos of deploy/local-cluster.sh.
      - targets: [127.0.0.1:8080, 127.0.0.1:8081, 127.0.0.1:8082]

    # For silos with a token, and with certificates. Paths start at this file's folder.
    # authorization: {credentials_file: token}
    # scheme: https
    # Every silo's certificate names localhost, so with server_name a target may be a node that it does not name.
    # tls_config: {ca_file: ca.crt, server_name: localhost}
