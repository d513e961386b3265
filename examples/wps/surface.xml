<?xml version="1.0" encoding="UTF-8"?>
<!-- A surface as a GeoTIFF, from a table in the request. The data are simulated. -->
<wps:Execute service="WPS" version="1.0.0" xmlns:wps="http://www.opengis.net/wps/1.0.0"
    xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:xlink="http://www.w3.org/1999/xlink">
  <ows:Identifier>posterra:Surface</ows:Identifier>
  <wps:DataInputs>
    <wps:Input>
      <ows:Identifier>data</ows:Identifier>
      <wps:Data><wps:ComplexData mimeType="text/csv"><![CDATA[
x,y,cases,tested
501700,607200,12,50
507500,606300,32,50
502500,606400,15,50
505700,609000,16,50
507200,601700,21,50
508500,600100,13,50
504900,603900,28,50
508500,603100,26,50
508800,603800,21,50
509500,607100,15,50
500000,603500,8,50
507500,605400,36,50
503300,605800,22,50
505100,602000,20,50
501200,601900,10,50
502500,604700,18,50
507900,600600,11,50
509500,604000,15,50
508800,603500,21,50
506600,603200,31,50
502700,604000,18,50
501400,604500,11,50
505100,601500,12,50
507800,605500,36,50
]]></wps:ComplexData></wps:Data>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>crs</ows:Identifier>
      <wps:Data><wps:LiteralData>EPSG:32632</wps:LiteralData></wps:Data>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>response</ows:Identifier>
      <wps:Data><wps:LiteralData>cases</wps:LiteralData></wps:Data>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>trials</ows:Identifier>
      <wps:Data><wps:LiteralData>tested</wps:LiteralData></wps:Data>
    </wps:Input>
  </wps:DataInputs>
  <wps:ResponseForm>
    <wps:RawDataOutput mimeType="image/tiff"><ows:Identifier>mean</ows:Identifier></wps:RawDataOutput>
  </wps:ResponseForm>
</wps:Execute>
