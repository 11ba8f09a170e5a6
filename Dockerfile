# docker build -t rman .
# docker run --rm -it -v /usr/share/man:/usr/share/man:ro rman ls
FROM rust:1.95 AS build
WORKDIR /src
COPY . .
RUN cargo install --locked --path . --root /out

# docker build --target slim -t rman-slim .
FROM rust:1.95 AS build-slim
WORKDIR /src
COPY . .
RUN target=$(uname -m)-unknown-linux-musl && rustup target add "$target" && \
    cargo install --locked --path . --root /out --target "$target" --no-default-features --features slim

FROM scratch AS slim
COPY --from=build-slim /out/bin/rman /rman
ENTRYPOINT ["/rman"]

FROM scratch
COPY --from=build /out/bin/rman /rman
ENV LANG=C.UTF-8
USER 65534:65534
ENTRYPOINT ["/rman"]
CMD ["rman"]
