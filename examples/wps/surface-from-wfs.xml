<?xml version="1.0" encoding="UTF-8"?>
<!-- An asynchronous job on a WFS layer of examples/crashes.geojson, which is simulated.
     Start the server with http://localhost:8600/geoserver/ on its allow-list. -->
<wps:Execute service="WPS" version="1.0.0" xmlns:wps="http://www.opengis.net/wps/1.0.0"
    xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:xlink="http://www.w3.org/1999/xlink">
  <ows:Identifier>posterra:Surface</ows:Identifier>
  <wps:DataInputs>
    <wps:Input>
      <ows:Identifier>data</ows:Identifier>
      <wps:Reference
          xlink:href="http://localhost:8600/geoserver/wfs?service=WFS&amp;version=2.0.0&amp;request=GetFeature&amp;typeNames=crashes"/>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>response</ows:Identifier>
      <wps:Data><wps:LiteralData>injuries</wps:LiteralData></wps:Data>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>trials</ows:Identifier>
      <wps:Data><wps:LiteralData>crashes</wps:LiteralData></wps:Data>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>threshold</ows:Identifier>
      <wps:Data><wps:LiteralData>0.5</wps:LiteralData></wps:Data>
    </wps:Input>
  </wps:DataInputs>
  <wps:ResponseForm>
    <wps:ResponseDocument storeExecuteResponse="true" status="true">
      <wps:Output asReference="true"><ows:Identifier>mean</ows:Identifier></wps:Output>
      <wps:Output asReference="true"><ows:Identifier>exceedance</ows:Identifier></wps:Output>
      <wps:Output asReference="true" mimeType="application/zip"><ows:Identifier>fitted</ows:Identifier></wps:Output>
      <wps:Output asReference="true"><ows:Identifier>report</ows:Identifier></wps:Output>
    </wps:ResponseDocument>
  </wps:ResponseForm>
</wps:Execute>
