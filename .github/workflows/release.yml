name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, platform: linux-x86_64, program: bowshock }
          - { runner: macos-latest, platform: macos-arm64, program: bowshock }
          - { runner: windows-latest, platform: windows-x86_64, program: bowshock.exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: cargo build --release --locked
      - name: Solve a case
        run: target/release/${{ matrix.program }} run sod --json
      - name: Pack
        run: |
          folder=bowshock-${{ matrix.platform }}
          mkdir "$folder"
          cp -r target/release/${{ matrix.program }} README.md LICENSE-* docs presets "$folder"
          cp assets/fonts/*.txt "$folder"
          tar -czf "$folder.tar.gz" "$folder"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: bowshock-${{ matrix.platform }}.tar.gz

  publish:
    if: startsWith(github.ref, 'refs/tags/')
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes bowshock-*.tar.gz
        env:
          GH_TOKEN: ${{ github.token }}
