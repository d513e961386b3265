<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.posterra" label="Posterra" version="@VERSION@" provider-name="Posterra">
  <description>Bayesian spatial models as GeoTools processes.</description>
  <license>
    This feature installs libraries under their own licences, among them Java Advanced Imaging, which is under Sun's
    binary licence and is not open source. THIRD-PARTY-NOTICES.txt lists them.
  </license>
@PLUGINS@
</feature>
