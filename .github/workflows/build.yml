name: Test and pack

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {system: ubuntu-22.04, platform: linux-x64}
          - {system: windows-2022, platform: win-x64}
          - {system: macos-14, platform: osx-arm64}
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json

      # Tests that need Chromium or LibreOffice are skipped where those are absent.
      - name: Test
        run: dotnet test -c Release

      - name: Pack the tool and the libraries
        run: |
          dotnet pack src/Ripen.Cli -c Release -o artifacts/packages -p:ToolPlatforms=${{ matrix.platform }}
          dotnet pack src/Ripen -c Release -o artifacts/packages
          dotnet pack src/Ripen.Analyses -c Release -o artifacts/packages

      # Native code cannot be cross-compiled, so each system builds its own.
      - name: Build the native program
        run: dotnet publish src/Ripen.Cli -c Release -r ${{ matrix.platform }} -p:PublishAot=true -o artifacts/native

      - name: Run the main job, the reports and the page with it
        run: bash .ci/program-check artifacts/native/ripen

      - uses: actions/upload-artifact@v4
        with:
          name: ripen-${{ matrix.platform }}
          path: artifacts
