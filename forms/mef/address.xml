<!-- The filer's address. -->
<part>
  <USAddress unless="foreign">
    <AddressLine1Txt field="street">{us_street}</AddressLine1Txt>
    <CityNm field="city">{us_city}</CityNm>
    <StateAbbreviationCd field="state">{us_state}</StateAbbreviationCd>
    <ZIPCd field="zip">{us_zip}</ZIPCd>
  </USAddress>
  <ForeignAddress if="foreign">
    <AddressLine1Txt field="street">{foreign_street}</AddressLine1Txt>
    <CityNm field="city">{foreign_city}</CityNm>
    <ProvinceOrStateNm field="province">{foreign_province}</ProvinceOrStateNm>
    <CountryCd field="country">{foreign_country_code}</CountryCd>
    <ForeignPostalCd field="postal_code">{foreign_postal_code}</ForeignPostalCd>
  </ForeignAddress>
</part>
