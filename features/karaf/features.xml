<?xml version="1.0" encoding="UTF-8"?>
<features name="posterra" xmlns="http://karaf.apache.org/xmlns/features/v1.6.0">
  <feature name="posterra" version="@VERSION@" description="Bayesian spatial models as GeoTools processes">
@PROCESS_BUNDLES@  </feature>

  <!-- It opens a port, so dropping the archive into deploy does not install it. -->
  <feature name="posterra-server" version="@VERSION@" install="manual" description="WPS, OGC API and a web page">
    <config name="org.apache.felix.http">
      org.apache.felix.http.host = 127.0.0.1
      org.osgi.service.http.port = 8080
    </config>
    <config name="org.posterra.server">
      data-dir = ${karaf.base}/posterra-data
    </config>
    <feature version="@VERSION@">posterra</feature>
@SERVER_BUNDLES@  </feature>
</features>
