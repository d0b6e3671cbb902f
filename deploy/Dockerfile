# From the root of the clone: docker build -f deploy/Dockerfile -t satcluster .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Client -c Release -o /opt/satcluster

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /opt/satcluster /opt/satcluster
# A new volume takes its owner from the folder that it covers.
RUN ln -s /opt/satcluster/satcluster /usr/local/bin/satcluster && install -d -o "$APP_UID" /data /certs
USER $APP_UID
WORKDIR /data
# The HTTP API, other silos, and Orleans clients.
EXPOSE 8080 11111 30000
ENTRYPOINT ["satcluster"]
CMD ["--help"]
