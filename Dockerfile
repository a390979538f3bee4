FROM node:20-bookworm AS build
WORKDIR /source
COPY . .
RUN npm pack --pack-destination /tmp \
    && npm install --global --prefix /opt/ledgerline /tmp/ledgerline-*.tgz

FROM node:20-bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ffmpeg ca-certificates tini \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner node --group node --mode 700 /data
COPY --from=build /opt/ledgerline /opt/ledgerline
ENV PATH=/opt/ledgerline/bin:$PATH LEDGERLINE_DATA=/data
USER node
VOLUME /data
EXPOSE 4747
ENTRYPOINT ["tini", "--", "ledgerline"]
CMD ["serve", "--host", "0.0.0.0"]
