<!-- Form 9465. Source: the IRS's schema 2025v5.2 for IRS9465. The header is unverified: it follows Form 4868's. -->
<Return returnVersion="{version}">
  <ReturnHeader binaryAttachmentCnt="{pdf_count}">
    <include part="period"/>
    <include part="originator"/>
    <include part="pins"/>
    <include part="signature-dates"/>
    <ReturnTypeCd>9465</ReturnTypeCd>
    <Filer>
      <PrimarySSN>{ssn}</PrimarySSN>
      <SpouseSSN>{spouse_ssn}</SpouseSSN>
      <NameLine1Txt field="name_line">{sent_name_line}</NameLine1Txt>
      <PrimaryNameControlTxt field="name_control">{sent_name_control}</PrimaryNameControlTxt>
      <SpouseNameControlTxt field="spouse_name_control">{spouse_sent_name_control}</SpouseNameControlTxt>
      <USAddress unless="foreign"><include part="us-lines"/></USAddress>
      <ForeignAddress if="foreign"><include part="foreign-lines"/></ForeignAddress>
    </Filer>
  </ReturnHeader>
  <ReturnData documentCnt="{children}">
    <IRS9465 documentId="IRS9465-1" documentName="IRS9465" referenceDocumentId="{pdf_ids}">
      <F9465TaxReturnTypeCd field="tax_form">{tax_form_literal}</F9465TaxReturnTypeCd>
      <IATaxYrDt field="tax_year">{request_year}</IATaxYrDt>
      <PersonFullName>
        <PersonFirstNm field="first_name">{sent_first_name}</PersonFirstNm>
        <PersonLastNm field="last_name">{sent_last_name}</PersonLastNm>
      </PersonFullName>
      <PrimaryNameControlTxt field="name_control">{sent_name_control}</PrimaryNameControlTxt>
      <PrimarySSN>{ssn}</PrimarySSN>
      <SpouseName>
        <PersonFirstNm field="spouse_first_name">{spouse_sent_first_name}</PersonFirstNm>
        <PersonLastNm field="spouse_last_name">{spouse_sent_last_name}</PersonLastNm>
      </SpouseName>
      <SpouseNameControlTxt field="spouse_name_control">{spouse_sent_name_control}</SpouseNameControlTxt>
      <SpouseSSN>{spouse_ssn}</SpouseSSN>
      <NewAddressInd if="new_address">X</NewAddressInd>
      <HomePhoneGrp>
        <PhoneNum>{phone}</PhoneNum>
        <ForeignPhoneNum field="foreign_phone">{home_foreign_phone}</ForeignPhoneNum>
        <BestTimeToCallAtHomeTxt>{home_call_time}</BestTimeToCallAtHomeTxt>
      </HomePhoneGrp>
      <WorkPhoneGrp>
        <PhoneNum>{work_phone}</PhoneNum>
        <ForeignPhoneNum field="foreign_phone">{work_foreign_phone}</ForeignPhoneNum>
        <TelephoneNumberExtensionNum>{work_extension}</TelephoneNumberExtensionNum>
        <BestTimeToCallAtWorkTxt>{work_call_time}</BestTimeToCallAtWorkTxt>
      </WorkPhoneGrp>
      <TaxDueAmt>{amount_owed}</TaxDueAmt>
      <AdditionalBalanceDueAmt>{other_balances}</AdditionalBalanceDueAmt>
      <TotalBalanceDueAmt>{total_owed}</TotalBalanceDueAmt>
      <PaymentAmt>{payment_with_return}</PaymentAmt>
      <TotalTaxDueAmt>{balance_owed}</TotalTaxDueAmt>
      <CalculatedMonthlyPymtAmt>{minimum_payment}</CalculatedMonthlyPymtAmt>
      <PaymentDueAmt>{monthly_payment}</PaymentDueAmt>
      <RevisedMonthlyPaymentAmt>{revised_payment}</RevisedMonthlyPaymentAmt>
      <CanNotIncreasePaymentInd if="cannot_increase" field="revised_payment">X</CanNotIncreasePaymentInd>
      <PaymentDueDayNum>{payment_day}</PaymentDueDayNum>
      <RoutingTransitNum>{routing_number}</RoutingTransitNum>
      <BankAccountNum>{account_number}</BankAccountNum>
      <NoElectronicPaymentInd if="no_electronic_payment">X</NoElectronicPaymentInd>
      <PayrollDeductionAgreementInd if="payroll_deduction">X</PayrollDeductionAgreementInd>
      <PrimaryResidenceCountyNm>{county}</PrimaryResidenceCountyNm>
      <MaritalStatusSingleInd if="marital_status=single">X</MaritalStatusSingleInd>
      <MaritalStatusMarriedInd if="marital_status=married">X</MaritalStatusMarriedInd>
      <ShareHouseholdExpnsWithSpsInd>{shares_expenses}</ShareHouseholdExpnsWithSpsInd>
      <DependentsClaimedCnt>{dependents}</DependentsClaimedCnt>
      <Age65OrOlderHouseholdCnt>{household_65_or_older}</Age65OrOlderHouseholdCnt>
      <PrimaryPdOnceAWeekInd if="pay_period=weekly">X</PrimaryPdOnceAWeekInd>
      <PrimaryPdOnceEveryTwoWeeksInd if="pay_period=biweekly">X</PrimaryPdOnceEveryTwoWeeksInd>
      <PrimaryPdOnceAMonthInd if="pay_period=monthly">X</PrimaryPdOnceAMonthInd>
      <PrimaryPdTwiceAMonthInd if="pay_period=semimonthly">X</PrimaryPdTwiceAMonthInd>
      <PrimaryNetIncomePerPayPrdAmt>{net_pay}</PrimaryNetIncomePerPayPrdAmt>
      <SpousePdOnceAWeekInd if="spouse_pay_period=weekly">X</SpousePdOnceAWeekInd>
      <SpousePdOnceEveryTwoWeeksInd if="spouse_pay_period=biweekly">X</SpousePdOnceEveryTwoWeeksInd>
      <SpousePdOnceAMonthInd if="spouse_pay_period=monthly">X</SpousePdOnceAMonthInd>
      <SpousePdTwiceAMonthInd if="spouse_pay_period=semimonthly">X</SpousePdTwiceAMonthInd>
      <SpouseNetIncomePerPayPrdAmt>{spouse_net_pay}</SpouseNetIncomePerPayPrdAmt>
      <VehicleCnt>{vehicles}</VehicleCnt>
      <CarPaymentCnt>{car_payments}</CarPaymentCnt>
      <HealthInsuranceInd>{health_insurance}</HealthInsuranceInd>
      <HealthInsurancePremiumDedInd>{premiums_deducted}</HealthInsurancePremiumDedInd>
      <MthlyHealthInsurancePremiumAmt>{monthly_premiums}</MthlyHealthInsurancePremiumAmt>
      <CourtOrderedPaymentInd>{court_payments}</CourtOrderedPaymentInd>
      <CourtOrderedPaymentDedInd>{court_payments_deducted}</CourtOrderedPaymentDedInd>
      <MthlyCourtOrderedPaymentAmt>{monthly_court_payments}</MthlyCourtOrderedPaymentAmt>
      <ChildOrDependentCareExpenseAmt>{dependent_care}</ChildOrDependentCareExpenseAmt>
    </IRS9465>
    <include part="attachments"/>
  </ReturnData>
</Return>
