# `npm run package` builds this system's installers into release/. docs/desktop.md explains the choices.
appId: com.example.patchbay
productName: Patchbay
icon: resources/icons/icon.png
artifactName: ${productName}-${version}-${arch}.${ext}
publish: null
directories:
  output: release

# The keychain module brings a Node-API binary for each system, so there is nothing to compile.
npmRebuild: false

files:
  - dist/**
  - "!dist/.*"
  - resources/icons/icon.png
  - resources/icons/tray/**
  # Electron is the app's Node.
  - "!**/node_modules/{node,node-*}{,/**}"
  # `build` holds the binary of the machine that installed the module, and would be tried first.
  - "!**/node_modules/@github/keytar/{build,script,src}{,/**}"

# Other processes run these, or the system opens them. Only dist/desktop.js stays in the archive.
asarUnpack:
  - dist/!(desktop.js)
  - dist/*/**
  - resources/**
  - node_modules/**

electronFuses:
  # The bridge, the command line and the bundled servers are this binary running as Node.
  runAsNode: true
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  # Changing fuses breaks Electron's own signature, and Apple silicon runs nothing without one.
  resetAdHocDarwinSignature: true

mac:
  category: public.app-category.developer-tools
  target:
    - target: dmg
      arch: [arm64, x64]
  extendInfo:
    LSUIElement: true
    NSLocalNetworkUsageDescription: Patchbay finds and controls the devices that you pair on your network.
    NSBonjourServices:
      - _dyson_mqtt._tcp
      - _workstation._tcp
      - _ssh._tcp

win:
  target: nsis

nsis:
  # The install folder has no version in its name, so client configs outlive updates.
  oneClick: true
  perMachine: false

linux:
  target: [deb, AppImage]
  # The deb links this into /usr/bin, where `patchbay` would hide the command line.
  executableName: patchbay-desktop
  syncDesktopName: true
  category: Development
  synopsis: MCP servers and LAN devices for every AI client
  maintainer: The Patchbay contributors <patchbay@example.com>

appImage:
  # No version in the name, so an update replaces the file that the launcher points at.
  artifactName: ${productName}-${arch}.${ext}
  # The default is --no-sandbox.
  executableArgs: []

# A deb must name a homepage, and the project has none.
extraMetadata:
  homepage: https://example.com/patchbay
