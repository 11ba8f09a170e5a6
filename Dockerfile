# docker build -t rman .
# docker run --rm -it -v /usr/share/man:/usr/share/man:ro rman ls
FROM rust:1.95 AS build
WORKDIR /src
COPY . .
RUN cargo install --locked --path . --root /out

FROM scratch
COPY --from=build /out/bin/rman /rman
ENV LANG=C.UTF-8
USER 65534:65534
ENTRYPOINT ["/rman"]
CMD ["rman"]
