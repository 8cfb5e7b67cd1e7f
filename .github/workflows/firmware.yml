# NOT YET RUN. This workflow passes actionlint and follows its actions' sources, but no runner has executed it.
#
# Builds the .nfproj against the real nanoFramework packages, which takes Visual Studio's MSBuild, and keeps the image
# that `nanoff --deploy` writes to a board.
name: Firmware

on:
  workflow_dispatch:
  push:
    paths: [firmware/**, .github/workflows/firmware.yml]
  pull_request:
    paths: [firmware/**, .github/workflows/firmware.yml]

permissions:
  contents: read

jobs:
  build:
    # nanobuild's installer knows only Visual Studio 2019 and 2022, which windows-latest need not have.
    runs-on: windows-2022
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4

      - name: Install nanoFramework's build targets
        uses: nanoframework/nanobuild@v1
        with:
          gitHubAuth: ${{ github.token }}
          # Its script casts this text to a Boolean, so even the default, 'false', would pick a preview.
          usePreview: ''

      - uses: microsoft/setup-msbuild@v2
        with:
          msbuild-architecture: x64

      - uses: nuget/setup-nuget@v2

      - name: Restore the packages
        run: nuget restore firmware/Esp32/packages.config -PackagesDirectory packages

      - name: Build
        run: msbuild firmware/Esp32/NanoFilter.Esp32.nfproj -p:Configuration=Release -verbosity:minimal

      - uses: actions/upload-artifact@v4
        with:
          name: nanofilter-firmware
          path: firmware/Esp32/bin/Release/NanoFilter.Firmware.bin
          if-no-files-found: error
