name: Publish

on:
  push:
    tags: ["v3.*"]

permissions:
  contents: read

jobs:
  # This job runs the development dependencies, so it gets no right to publish.
  pack:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - name: The tag is the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - name: package.json names this repository, as provenance needs
        run: npm pkg get repository | grep -F "$GITHUB_REPOSITORY"
      - run: npm ci
      - name: Pack both tarballs, and test those very files
        run: TARBALLS="$RUNNER_TEMP/tarballs" npm test
      - uses: actions/upload-artifact@v7
        with:
          name: tarballs
          path: ${{ runner.temp }}/tarballs

  publish:
    needs: pack
    strategy:
      # If one package fails, its job can run again without the other.
      fail-fast: false
      matrix:
        tarball: [main, addon]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      # With this, npm trades the job's identity for a short-lived token, so there is no secret.
      # The registry trusts this file by its name. CONTRIBUTING.md sets that up.
      id-token: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: tarballs
      - uses: actions/setup-node@v7
        with:
          # Trusted publishing needs npm 11.5.1 or later, which the latest Node 24 has.
          node-version: 24
      - env:
          TARBALL: ${{ matrix.tarball }}
        run: npm publish ./"$TARBALL"/*.tgz --provenance --access public
