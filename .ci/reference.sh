# Sourced from the project's root. It sets SHARED to the folder of the reference data, which CONTRIBUTING.md describes.
SHARED=$(realpath -m "${SHARED:-../shared}")
export SHARED

# Succeeds if the reference data are there, and otherwise says that the named check is skipped.
have_reference() {
    [ -d "$SHARED/data" ] || { echo "SKIPPED: $1, since there are no reference data in $SHARED."; return 1; }
}
