# docker build -t rman .
# docker run --rm -it -v /usr/share/man:/usr/share/man:ro rman ls
FROM rust:1.95 AS build
WORKDIR /src
COPY . .
RUN packaging/compile "$(uname -m)" full /rman

# docker build --target slim -t rman-slim .
FROM rust:1.95 AS build-slim
WORKDIR /src
COPY . .
RUN packaging/compile "$(uname -m)" slim /rman

FROM scratch AS slim
COPY --from=build-slim /rman /rman
COPY NOTICES.md LICENSE-MIT LICENSE-APACHE /usr/share/doc/rman/
ENTRYPOINT ["/rman"]

FROM scratch
COPY --from=build /rman /rman
COPY NOTICES.md LICENSE-MIT LICENSE-APACHE /usr/share/doc/rman/
ENV LANG=C.UTF-8
USER 65534:65534
ENTRYPOINT ["/rman"]
CMD ["rman"]
